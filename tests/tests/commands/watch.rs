//! `--watch`. Each step saves a file, and waits for the verdict that only that save can cause.

use pi_forall_tests::Level::Version1;

use crate::Folder;

#[test]
fn it_follows_the_file_and_its_imports() {
    let folder = Folder::with(&[("Main.pi", "import Base\nyes : Bool\nyes = answer\n")]);
    let path = |name: &str| folder.0.path().join(name);
    let watch = folder.start(Version1, &["--watch", "Main.pi", "-I", "later"]);
    watch.until("cannot find the module `Base`");

    std::fs::create_dir(path("later")).unwrap();
    folder.write("later/Base.pi", "answer = True\n");
    watch.until("Main.pi: ok");

    for name in ["first", "second"] {
        folder.write("saving", &format!("answer = {name}\n"));
        std::fs::rename(path("saving"), path("later/Base.pi")).unwrap();
        watch.until(&format!("`{name}` is not in scope"));
    }

    // This one comes earlier in the search.
    folder.write("Base.pi", "answer : Bool\nanswer = TRUSTME\n");
    watch.until("1 hole in its imports");

    std::fs::remove_file(path("Main.pi")).unwrap();
    watch.until("cannot read `Main.pi`");
    folder.write("Main.pi", "yes = True\n");
    watch.until("Main.pi: ok");
}

#[test]
fn a_file_that_is_missing_from_the_start_is_wrong_usage() {
    assert_eq!(Folder::with(&[]).run(Version1, &["--watch", "Missing.pi"]).status, 2);
}
