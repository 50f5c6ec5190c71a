//! A file reads alike however it is saved.

use crate::summary;
use flate2::{Compression, write::GzEncoder};
use shoq_format::{Cause, Printer, Reader, Source};
use std::io::Write;

const CLEAN: [&str; 3] = [
    "# größe\nr <= s;\na : <r>größe & 𝑝;\n",
    "begin\nn1: <r1>p1;\n[r1] ~p1\nend\n",
    "title\nbegin\n1: box p0\n2: dia p0\nend\n",
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn statements(bytes: &[u8]) -> Vec<String> {
    Reader::default().read_bytes("file", bytes).unwrap().iter().map(Printer::text_of).collect()
}

#[test]
fn encodings_line_ends_and_gzip_leave_the_digest_alone() {
    for clean in CLEAN {
        let digest = |bytes: &[u8]| Source::from_stream("file", bytes).unwrap().digest();
        let (marked, windows) = (format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"));
        let (head, tail) = clean.as_bytes().split_at(5);
        for saved in [
            marked.clone().into_bytes(),
            windows.clone().into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&windows, u16::to_le_bytes),
            utf16(clean, u16::to_be_bytes),
            gzip(&utf16(&marked, u16::to_le_bytes)),
            [gzip(head), gzip(tail)].concat(),
        ] {
            assert_eq!(digest(&saved), digest(clean.as_bytes()), "{saved:?}");
        }
    }
}

#[test]
fn the_digest_is_that_of_sha256sum() {
    let digest = Source::from_stream("file", &b"abc"[..]).unwrap().digest();
    assert_eq!(digest[..4], [0xba, 0x78, 0x16, 0xbf]);
}

#[test]
fn blanks_leave_the_statements_alone() {
    for clean in CLEAN {
        for saved in [
            clean.trim_end().to_owned(),
            format!("\n\n{}", clean.replace('\n', " \n\n\t")),
            clean.replace(' ', "\u{a0}"),
            clean.replace(' ', "\u{3000}"),
            clean.replace('ö', "o\u{308}"),
        ] {
            assert_eq!(statements(saved.as_bytes()), statements(clean.as_bytes()), "{saved:?}");
        }
    }
}

#[test]
fn undecodable_bytes_are_refused_with_their_place() {
    let packed = gzip(CLEAN[0].as_bytes());
    let cases: [(&[u8], &str); 6] = [
        (b"p;\r\ngr\xf6\xdfe;", "2:3: the text is not valid UTF-8"),
        (b"\xff\xfep\0\x00\xd8;\0", "1:2: the text is not valid UTF-16"),
        (b"\xff\xfep\0;", "1:2: the text is not valid UTF-16"),
        (b"\xff\xfe\0\0p\0\0\0", "1:1: a NUL character"),
        (&packed[..packed.len() - 1], "the gzip data is damaged or cut short"),
        (&[&packed, &b"~p;"[..]].concat(), "the gzip data is damaged or cut short"),
    ];
    for (bytes, expected) in cases {
        let found = summary(&Reader::default().read_bytes("file", bytes).unwrap_err());
        assert!(found.starts_with(expected), "{bytes:?} gives {found:?}");
    }
}

#[cfg(feature = "owl")]
#[test]
fn xml_is_decoded_as_it_declares() {
    let decoded = |encoding: &str, body: &[u8]| {
        let declaration = format!("<?xml version='1.0' encoding='{encoding}'?>");
        let source = Source::from_stream("file", &[declaration.as_bytes(), body].concat()[..]);
        source.map(|source| source.text()[declaration.len()..].to_owned())
    };
    assert_eq!(decoded("ISO-8859-1", b"\xe9").unwrap(), "é");
    assert_eq!(decoded("koi8-r", b"\xd1").unwrap(), "я");
    assert_eq!(decoded("UTF-16", "é".as_bytes()).unwrap(), "é");
    assert!(matches!(decoded("EBCDIC", b"").unwrap_err().cause, Cause::Encoding(_)));
}

#[test]
fn a_path_may_hold_spaces_and_tells_nothing_of_the_syntax() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("my problem.owl");
    std::fs::write(&path, "p;").unwrap();
    assert_eq!(Reader::default().read_path(&path).unwrap()[0].entries.len(), 1);
    let missing = Reader::default().read_path(path.with_extension("missing")).unwrap_err();
    assert!(matches!(missing.cause, Cause::Io(_)) && missing.file.ends_with("my problem.missing"));
}
