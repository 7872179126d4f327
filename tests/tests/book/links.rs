//! Follows each link that stays within the clone.
//!
//! `doc/book` lies as deep as `doc/src`, so a relative link to a source file works from both.

use std::path::{Component, Path, PathBuf};

use pi_forall_tests::root;

use crate::blocks::excerpt;
use crate::page::{Link, Page, from_root};

pub fn faults(page: &Page) -> Vec<String> {
    let local = page.links.iter().filter(|link| !link.target.contains("://"));
    let fault = |link: &Link| {
        let message = follow(page, link).err()?;
        Some(page.fault(link.offset, &format!("the link to {}: {message}", link.target)))
    };
    local.filter_map(fault).collect()
}

fn follow(page: &Page, link: &Link) -> Result<(), String> {
    let (target, fragment) = link.target.split_once('#').unwrap_or((&link.target, ""));
    if target.is_empty() {
        return heading(page, fragment);
    }
    let file = resolve(&page.path, target).ok_or("it leaves the clone")?;
    let path = from_root(&file);
    if page.is_in_book() && path.ends_with(".md") && !path.starts_with("doc/src/") {
        return Err("mdBook makes it a link to a page, but it is outside the book".into());
    }
    if !file.exists() {
        return Err("it does not exist".into());
    }
    if !fragment.is_empty() {
        return heading(&Page::parse(path.clone(), excerpt(&path, "")?), fragment);
    }
    match &link.code {
        // [`whnf`](equal.rs) says that the file has such an item.
        Some(name) if path.ends_with(".rs") && !path.contains(name.as_str()) => {
            let item = name.rsplit("::").next().filter(|_| !name.starts_with("Rule::"));
            excerpt(&path, item.unwrap_or(name)).map(drop)
        }
        _ => Ok(()),
    }
}

fn heading(page: &Page, fragment: &str) -> Result<(), String> {
    let exists = page.fragments.iter().any(|own| own == fragment);
    exists.then_some(()).ok_or("there is no such heading".into())
}

fn resolve(page: &str, target: &str) -> Option<PathBuf> {
    let mut path = Path::new(page).parent()?.to_path_buf();
    for step in Path::new(target).components() {
        match step {
            Component::Normal(name) => path.push(name),
            Component::ParentDir => path.pop().then_some(())?,
            Component::CurDir => {}
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    Some(root().join(path))
}
