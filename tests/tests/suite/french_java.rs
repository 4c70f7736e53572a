//! Java uses nothing that a user's folder cannot: a copy with French keywords is a language too.

use std::fs;
use std::path::Path;

use etape_tests::checkout;

use crate::shell::Shell;

/// The other keywords are French already.
const KEYWORDS: [(&str, &str); 39] = [
    ("abstract", "abstrait"),
    ("assert", "affirmer"),
    ("boolean", "booléen"),
    ("break", "sortir"),
    ("byte", "octet"),
    ("case", "cas"),
    ("catch", "attraper"),
    ("char", "caractère"),
    ("class", "classe"),
    ("continue", "continuer"),
    ("default", "défaut"),
    ("do", "faire"),
    ("else", "sinon"),
    ("extends", "étend"),
    ("false", "faux"),
    ("finally", "enfin"),
    ("float", "flottant"),
    ("for", "pour"),
    ("if", "si"),
    ("implements", "réalise"),
    ("import", "importer"),
    ("instanceof", "est_un"),
    ("int", "entier"),
    ("new", "nouveau"),
    ("null", "nul"),
    ("package", "paquet"),
    ("private", "privé"),
    ("protected", "protégé"),
    ("return", "rendre"),
    ("short", "court"),
    ("static", "statique"),
    ("switch", "selon"),
    ("this", "ceci"),
    ("throw", "lancer"),
    ("throws", "lance"),
    ("true", "vrai"),
    ("try", "essayer"),
    ("void", "vide"),
    ("while", "tantque"),
];

const GOOD: &str = "\
abstrait classe Forme { abstrait entier aire(); }
classe Carré étend Forme {
    privé entier côté;
    Carré(entier côté) { ceci.côté = côté; }
    entier aire() { rendre côté * côté; }
}
classe Essai {
    public statique vide main(String[] arguments) {
        Forme[] formes = { nouveau Carré(3), nul };
        pour (Forme forme : formes) {
            essayer {
                si (forme est_un Carré) System.out.println(\"aire : \" + forme.aire());
                sinon forme.aire();
            } attraper (NullPointerException faute) {
                System.out.println(\"pas de forme\");
            }
        }
    }
}";

const BAD: &str = "\
classe Fautes {
    privé statique entier compte;
    statique vide essai() {
        booléen prêt = 1;
        entier rien = nul;
        compte = ceci.compte;
        sortir;
    }
    statique entier muet() { rendre; }
}
classe Autre { caractère lettre = Fautes.compte; }";

fn french_grammar(english: &str) -> String {
    let mut grammar = english.to_owned();
    for (english, french) in KEYWORDS {
        grammar = grammar
            .replace(&format!("'{english}'"), &format!("'{french}'"))
            .replace(&format!("_type = {english},"), &format!("_type = '{french}',"))
            .replace(&format!("_type = {english};"), &format!("_type = '{french}';"));
    }
    grammar
}

/// Translates the keywords that are outside comments and quotes.
fn french_source(english: &str) -> String {
    let mut french = String::new();
    let mut rest = english;
    while !rest.is_empty() {
        let (piece, after) = rest.split_at(length_of_first_piece(rest));
        let keyword = KEYWORDS.iter().find(|(english, _)| *english == piece);
        french += keyword.map_or(piece, |(_, french)| french);
        rest = after;
    }
    french
}

/// That of a comment, a quoted text, a word, or else one character.
fn length_of_first_piece(text: &str) -> usize {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let first = text.chars().next().unwrap();
    if text.starts_with("//") {
        text.find('\n').unwrap()
    } else if text.starts_with("/*") {
        text.find("*/").unwrap() + 2
    } else if first == '"' || first == '\'' {
        let bytes = text.as_bytes();
        let mut end = 1;
        while bytes[end] != bytes[0] {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        end + 1
    } else if is_in_word(first) {
        text.find(|character| !is_in_word(character)).unwrap()
    } else {
        first.len_utf8()
    }
}

fn copy_in_french(folder: &Path, to: &str, shell: &Shell) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let copy = format!("{to}/{}", path.file_name().unwrap().to_str().unwrap());
        if path.is_dir() {
            copy_in_french(&path, &copy, shell);
        } else {
            let translate = if copy.ends_with(".sablecc") { french_grammar } else { french_source };
            shell.write(&copy, translate(&fs::read_to_string(&path).unwrap()).as_bytes());
        }
    }
}

#[test]
fn java_with_french_keywords_runs_and_is_refused_in_its_words() {
    let mut shell = Shell::with_files(&[("Essai.java", GOOD), ("Fautes.java", BAD)]);
    copy_in_french(&checkout("parser/languages/java"), "français", &shell);
    shell.etape("build Essai.java --syntax français/java.sablecc --out-dir .\ntypes Essai.tast");
    assert_eq!(shell.etape("run Essai.bc"), "aire : 9\npas de forme\n");
    shell.etape("check Fautes.java --syntax français/java.sablecc");
    insta::assert_snapshot!(shell.record);
}
