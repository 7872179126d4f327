//! Damages a program by bytes, by tokens or by lines.

use fastrand::Rng;

#[rustfmt::skip]
const TOKENS: &[&str] = &[
    "module", "where", "import", "data", "of", "case", "let", "in", "if", "then", "else", "subst",
    "by", "contra", "(", ")", "[", "]", "{", "}", "{-", "-}", "--", "\\", "λ", ".", ",", ":", ";",
    "|", "=", "->", "→", "*", "_", "\n", "\n  ", "\t", "\r", "\u{A0}", "\u{FEFF}", "’", "−", "ﬁ",
];

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "Type", "Unit", "()", "Bool", "True", "False", "Refl", "TRUSTME", "PRINTME", "Sigma", "Prod",
    "Zero", "Succ", "0", "2", "1000000000", "x", "_",
];

/// Terms with holes: `@` is the word that was there, and each `#` is some other word.
#[rustfmt::skip]
const WRAPPERS: &[&str] = &[
    "(@)", "[@]", "(@ : #)", "(@ #)", "(# @)", "(@ [#])", "(@, #)", "(@ = #)", "(# -> @)",
    "(@ * #)", "(\\#. @)", "(\\[#]. @)", "((# : #) -> @)", "([# : #] -> @)", "{ # : # | @ }",
    "(let # = # in @)", "(let # = @ in #)", "(let (#, #) = # in @)", "(if # then @ else #)",
    "(if True then @ else @)", "(subst @ by #)", "(contra @)", "(case # of { # -> @ })",
    "(case @ of {})", "(let x = @ in x)",
];

pub struct Mutator {
    random: Rng,
    samples: Vec<Vec<u8>>,
}

impl Mutator {
    pub fn new(seed: u64, samples: Vec<Vec<u8>>) -> Mutator {
        Mutator { random: Rng::with_seed(seed), samples }
    }

    /// The number of a sample, and a damaged copy of it.
    pub fn mutant(&mut self) -> (usize, Vec<u8>) {
        let sample = self.random.usize(..self.samples.len());
        let mut text = self.samples[sample].clone();
        // Few changes leave more mutants well formed, and only those reach a kernel.
        for _ in 0..self.pick(&[1, 1, 1, 2, 2, 4]) {
            text = match self.random.u8(..10) {
                0 => self.bytes(text),
                1 | 2 => self.lines(&String::from_utf8_lossy(&text)).into_bytes(),
                _ => self.tokens(&String::from_utf8_lossy(&text)).into_bytes(),
            };
        }
        (sample, text)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn bytes(&mut self, mut text: Vec<u8>) -> Vec<u8> {
        let start = self.random.usize(..=text.len());
        let end = text.len().min(start + self.random.usize(..4));
        match self.random.u8(..4) {
            0 => text.truncate(start),
            1 => drop(text.drain(start..end)),
            _ => drop(text.splice(start..end, [self.random.u8(..)])),
        }
        text
    }

    fn lines(&mut self, text: &str) -> String {
        let mut lines: Vec<String> = text.split('\n').map(Into::into).collect();
        let (here, there) = (self.random.usize(..lines.len()), self.random.usize(..lines.len()));
        match self.random.u8(..6) {
            0 => drop(lines.remove(here)),
            1 => lines.insert(there, lines[here].clone()),
            2 => lines.swap(here, there),
            3 => lines[here] = " ".repeat(self.random.usize(..9)) + lines[here].trim_start(),
            4 => lines[here] = format!("{} {}", lines[here], lines[there]),
            _ => {
                let other = &self.samples[self.random.usize(..self.samples.len())];
                let other = String::from_utf8_lossy(other);
                lines.extend(other.lines().filter(|line| is_code(line)).map(Into::into));
            }
        }
        lines.join("\n")
    }

    fn tokens(&mut self, text: &str) -> String {
        let code: Vec<&str> = text.lines().filter(|line| is_code(line)).collect();
        let code = code.join("\n");
        let mut tokens: Vec<&str> = split(&code);
        let words: Vec<usize> = (0..tokens.len()).filter(|&at| is_word(tokens[at])).collect();
        if words.is_empty() {
            return text.into();
        }
        let (word, other) = (self.pick(&words), self.pick(&words));
        let anywhere = self.random.usize(..tokens.len());
        match self.random.u8(..12) {
            0 => tokens[anywhere] = "",
            1 => tokens.insert(anywhere, self.pick(TOKENS)),
            2 => tokens.swap(word, other),
            3 | 4 => tokens[word] = self.pick(ATOMS),
            5 | 6 => tokens[word] = tokens[other],
            7 => {
                // Giving two things one name is how to provoke capture.
                let (old, new) = (tokens[word], tokens[other]);
                tokens.iter_mut().filter(|token| **token == old).for_each(|token| *token = new);
            }
            _ => {
                let mut wrapped = self.pick(WRAPPERS).replace('@', tokens[word]);
                while wrapped.contains('#') {
                    wrapped = wrapped.replacen('#', tokens[self.pick(&words)], 1);
                }
                return tokens[..word].concat() + &wrapped + &tokens[word + 1..].concat();
            }
        }
        tokens.concat()
    }
}

fn is_code(line: &str) -> bool {
    !line.starts_with("--") && !line.starts_with("module ")
}

fn is_word(token: &str) -> bool {
    token.starts_with(char::is_alphanumeric) && !TOKENS.contains(&token)
}

/// Each word of `text`, and each character between words.
fn split(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.find(|next: char| !next.is_alphanumeric()).unwrap_or(text.len());
        let (token, rest) = text.split_at(word.max(first.len_utf8()));
        tokens.push(token);
        text = rest;
    }
    tokens
}
