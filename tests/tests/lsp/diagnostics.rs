//! What is published as buffers and files change.

use pi_forall_tests::Level;
use serde_json::json;

use crate::{Client, ENDLESS_FUEL, FILE, LOOP, items, marked, position, string};

#[test]
fn they_follow_the_unsaved_buffer_at_every_stage() {
    for level in Level::ALL {
        let mut client = Client::start(level, &[]);
        client.save(FILE, "on the disk");
        client.open(FILE, "yes : Bool\nyes = ()\n");
        assert_eq!(items(&client.published(FILE)["diagnostics"])[0]["severity"], 1);
        let version = client.replace(FILE, "yes : Bool\nyes = True\n");
        let clean = json!({ "uri": client.uri(FILE), "version": version, "diagnostics": [] });
        assert_eq!(client.published(FILE), clean);

        client.replace(FILE, "not : Bool -> Bool\nnot = \\b. PRINTME\n");
        let hole = &client.published(FILE)["diagnostics"][0];
        assert_eq!(hole["severity"], 2);
        assert!(string(&hole["message"]).starts_with("goal: Bool\ncontext: b : Bool"), "{hole}");
        client.close(FILE);
        assert!(client.codes(FILE).is_empty());
        assert_eq!(std::fs::read(client.folder.path().join(FILE)).unwrap(), b"on the disk");
    }
}

#[test]
fn positions_count_utf16_and_any_line_end() {
    let mut client = Client::start(Level::Full, &[]);
    client.open("untitled:1", "a = True\r\nb = a\r𝑥 = {- é𝔸 -} oops\n");
    let range = client.published("untitled:1")["diagnostics"][0]["range"].take();
    assert_eq!(range, json!({ "start": position(2, 15), "end": position(2, 19) }));
    let second = json!({ "start": position(2, 15), "end": position(2, 16) });
    let changes = json!([{ "range": range, "text": "?" }, { "range": second, "text": "b" }]);
    client.change("untitled:1", changes);
    assert!(client.codes("untitled:1").is_empty());
}

#[test]
fn importers_see_the_buffer_until_it_is_closed() {
    let mut client = Client::start(Level::Version2, &[]);
    client.save("Base.pi", "T = Bool\n");
    client.save("Middle.pi", "import Base\nU = T\n");
    let main = "import Middle\nyes : U\nyes = True\n";
    client.open(FILE, main);
    assert!(client.codes(FILE).is_empty());
    client.open("Base.pi", "T = Unit\n");
    assert_eq!(client.codes(FILE), ["E020"]);

    let base = "T = Bool\nbad = oops\nworse = oops\n";
    client.replace("Base.pi", base);
    let published = client.published(FILE);
    let [error] = items(&published["diagnostics"]) else { panic!("{published}") };
    assert_eq!(marked(main, &error["range"]), "import «Middle»");
    assert!(string(&error["message"]).starts_with("`Base.pi` has an error: `oops`"), "{error}");
    let cause = &error["relatedInformation"][0]["location"];
    assert_eq!(cause["uri"], client.uri("Base.pi"));
    assert_eq!(marked(base, &cause["range"]), "bad = «oops»");

    client.close("Base.pi");
    assert!(client.codes(FILE).is_empty());
}

#[test]
fn a_buffer_that_was_never_saved_can_be_imported() {
    let mut client = Client::start(Level::Version1, &[]);
    client.open(FILE, "import New\nalso = yes\n");
    assert_eq!(client.codes(FILE), ["E010"]);
    client.open("New.pi", "yes = True\n");
    assert!(client.codes(FILE).is_empty());
    client.replace("New.pi", "import Main\nyes = True\n");
    assert_eq!(client.codes(FILE), ["E011"]);
}

#[test]
fn a_change_on_the_disk_is_seen_when_reported_or_at_the_next_save() {
    for can_watch in [true, false] {
        let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": can_watch } });
        let mut client =
            Client::spawn(Level::Full, &[]).initialized(json!({ "workspace": watching }));
        client.open(FILE, "import Base\n");
        assert_eq!(client.codes(FILE), ["E010"]);
        client.save("Base.pi", "");
        if can_watch {
            client.expect(|message| message["method"] == "client/registerCapability");
            let changes = json!([{ "uri": client.uri("Base.pi"), "type": 1 }]);
            client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        } else {
            let saved = json!({ "textDocument": { "uri": client.uri(FILE) } });
            client.notify("textDocument/didSave", saved);
        }
        assert!(client.codes(FILE).is_empty());
    }
}

#[test]
fn a_looping_type_blocks_no_request_no_other_file_and_no_edit() {
    let mut client = Client::start(Level::Version2, &ENDLESS_FUEL);
    client.open(FILE, &format!("{LOOP}after = True\n"));
    assert_eq!(client.ask("hover", FILE, &position(4, 0))["contents"]["value"], "after : Bool");
    client.open("Other.pi", "bad = oops\n");
    assert_eq!(client.codes("Other.pi"), ["E012"]);
    let version = client.replace(FILE, "yes = True\n");
    let clean = json!({ "uri": client.uri(FILE), "version": version, "diagnostics": [] });
    assert_eq!(client.published(FILE), clean);
}

#[test]
fn the_options_of_the_command_line_hold() {
    let mut client = Client::start(Level::Full, &["--fuel", "10000", "--deny-holes", "-I", "lib"]);
    std::fs::create_dir(client.folder.path().join("lib")).unwrap();
    client.save("lib/Base.pi", "T = Bool\n");
    client.open(FILE, &format!("import Base\nyes : T\nyes = TRUSTME\n{LOOP}"));
    assert_eq!(client.codes(FILE), ["E060", "E032"]);
}
