//! Finds the Markdown pages, and in each its blocks, links and headings.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use pi_forall_tests::root;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::blocks::STAGES;

#[derive(Default)]
pub struct Page {
    /// From the top of the workspace.
    pub path: String,
    pub text: String,
    pub blocks: Vec<Block>,
    /// Where there is a directive with no block after it.
    pub strays: Vec<usize>,
    pub links: Vec<Link>,
    /// The `#fragment` of each heading.
    pub fragments: Vec<String>,
}

/// A fenced block.
pub struct Block {
    /// Its place in the page, with the fences.
    pub range: Range<usize>,
    pub language: String,
    /// The comment before it, as in `<!-- verb: the rest -->`.
    pub directive: Option<(String, String)>,
    pub body: String,
}

pub struct Link {
    pub offset: usize,
    pub target: String,
    /// Its text, if that is a single piece of code.
    pub code: Option<String>,
}

/// The book and the READMEs, read once so that an update cannot be seen half done.
pub fn pages() -> &'static [Page] {
    static PAGES: OnceLock<Vec<Page>> = OnceLock::new();
    PAGES.get_or_init(|| {
        let mut folders = vec![root().into(), root().join("doc")];
        folders.extend(STAGES.map(|stage| root().join(stage).join("pi")));
        let readmes = folders.into_iter().map(|folder: PathBuf| folder.join("README.md"));
        let book = files(&root().join("doc/src"), "md");
        let read = |file: PathBuf| {
            let text = std::fs::read_to_string(&file);
            Page::parse(from_root(&file), text.unwrap_or_else(|error| panic!("{file:?}: {error}")))
        };
        readmes.filter(|file| file.exists()).chain(book).map(read).collect()
    })
}

/// The files with this extension in `folder` and below, sorted.
pub fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in folder.read_dir().unwrap_or_else(|error| panic!("{folder:?}: {error}")) {
        let path = entry.expect("the folder is readable").path();
        if path.is_dir() {
            found.extend(files(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found.sort();
    found
}

pub fn from_root(file: &Path) -> String {
    let path = file.strip_prefix(root()).expect("the file is in the workspace");
    path.to_string_lossy().replace('\\', "/")
}

impl Page {
    pub fn parse(path: String, text: String) -> Page {
        let mut page = Page { path, ..Page::default() };
        let events: Vec<_> =
            Parser::new_ext(&text, Options::ENABLE_TABLES).into_offset_iter().collect();
        let mut waiting = None;
        for (index, (event, range)) in events.iter().enumerate() {
            let rest = &events[index + 1..];
            match event {
                Event::Html(html) => {
                    page.strays.extend(waiting.take().map(|(offset, _)| offset));
                    waiting = directive(html).map(|directive| (range.start, directive));
                    continue;
                }
                Event::End(TagEnd::HtmlBlock) => continue,
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) => {
                    page.blocks.push(Block {
                        range: range.clone(),
                        language: language.to_string(),
                        directive: waiting.take().map(|(_, directive)| directive),
                        body: text_until(rest, TagEnd::CodeBlock),
                    });
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    let code = match rest {
                        [(Event::Code(code), _), (Event::End(_), _), ..] => Some(code.to_string()),
                        _ => None,
                    };
                    page.links.push(Link {
                        offset: range.start,
                        target: dest_url.to_string(),
                        code,
                    });
                }
                Event::Start(Tag::Heading { level, .. }) => {
                    page.add_heading(&text_until(rest, TagEnd::Heading(*level)));
                }
                _ => {}
            }
            page.strays.extend(waiting.take().map(|(offset, _)| offset));
        }
        page.strays.extend(waiting.map(|(offset, _)| offset));
        drop(events);
        Page { text, ..page }
    }

    /// mdBook and the usual Markdown viewers agree on this spelling of a fragment.
    fn add_heading(&mut self, title: &str) {
        let title = title.to_lowercase().replace(' ', "-");
        let plain = title.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "");
        let numbered = (1..).map(|n| format!("{plain}-{n}"));
        let mut spellings = std::iter::once(plain.clone()).chain(numbered);
        let fragment = spellings.find(|fragment| !self.fragments.contains(fragment));
        self.fragments.extend(fragment);
    }

    pub fn is_in_book(&self) -> bool {
        self.path.starts_with("doc/src/")
    }

    /// `message`, after the file and line of `offset`.
    pub fn fault(&self, offset: usize, message: &str) -> String {
        format!("{}:{}: {message}", self.path, self.text[..offset].matches('\n').count() + 1)
    }
}

fn directive(html: &str) -> Option<(String, String)> {
    let (verb, rest) = html.trim().strip_prefix("<!--")?.strip_suffix("-->")?.split_once(':')?;
    let verb = verb.trim();
    (!verb.contains(' ')).then(|| (verb.into(), rest.trim().into()))
}

fn text_until(events: &[(Event, Range<usize>)], end: TagEnd) -> String {
    let inside = events.iter().take_while(|(event, _)| *event != Event::End(end));
    let pieces = inside.filter_map(|(event, _)| match event {
        Event::Text(text) | Event::Code(text) => Some(&**text),
        _ => None,
    });
    pieces.collect()
}
