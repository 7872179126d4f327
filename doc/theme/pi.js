// Colours pi-forall. mdBook has been over the page already, so its blocks are done again here.
hljs.registerLanguage("pi", () => ({
    keywords: {
        $pattern: /[\w']+/,
        keyword: "module where import data of case let in if then else subst by contra",
        built_in: "Type Unit Bool True False Refl TRUSTME PRINTME",
    },
    contains: [
        hljs.COMMENT("--", "$"),
        hljs.COMMENT("\\{-", "-\\}", { contains: ["self"] }),
        { className: "title", begin: /^[^\s:]+(?= :)/ },
    ],
}));
for (const block of document.querySelectorAll("code.language-pi")) {
    block.innerHTML = hljs.highlight("pi", block.textContent).value;
}
