//! Standard output and standard error: colour, the progress line, and text that stays text.

use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use std::borrow::Cow;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const STRONG: Style = Style::new().bold();

const ERASE_LINE: &str = "\r\x1b[K";

/// Whoever writes holds this, so that the progress line never mixes with other text.
static PROGRESS: Mutex<Progress> = Mutex::new(Progress { activity: String::new(), shown: false });

struct Progress {
    activity: String,
    shown: bool,
}

fn lock() -> MutexGuard<'static, Progress> {
    PROGRESS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the progress line off the screen, until the guard is dropped.
fn take_screen() -> MutexGuard<'static, Progress> {
    let mut progress = lock();
    if std::mem::take(&mut progress.shown) {
        write_error_stream(ERASE_LINE);
    }
    progress
}

fn write_error_stream(text: &str) {
    // There is nowhere left to report that standard error has failed.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Says what is going on, if standard error is a terminal and the run proves long.
pub fn progress(activity: impl std::fmt::Display) {
    static TICKING: LazyLock<bool> = LazyLock::new(|| {
        let capable = io::stderr().is_terminal() && std::env::var("TERM").as_deref() != Ok("dumb");
        let is_typed = || io::stdin().is_terminal() && std::env::args_os().any(|word| word == "-");
        capable && !is_typed() && std::thread::Builder::new().spawn(tick).is_ok()
    });
    if *TICKING {
        lock().activity = activity.to_string();
    }
}

fn tick() {
    let start = Instant::now();
    std::thread::sleep(Duration::from_millis(400));
    loop {
        std::thread::sleep(Duration::from_millis(100));
        let mut progress = lock();
        let seconds = start.elapsed().as_secs_f64();
        write_error_stream(&format!("{ERASE_LINE}{seconds:.1} s  {}", progress.activity));
        progress.shown = true;
    }
}

/// Writes to standard output, and fails if not all of it arrives.
pub fn write_output(bytes: &[u8]) -> io::Result<()> {
    let _screen = take_screen();
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush())
}

/// Writes text to standard output. A reader that has left, as `head` does, is no fault.
pub fn print(text: &str) {
    if let Err(error) = write_output(text.as_bytes())
        && error.kind() != ErrorKind::BrokenPipe
    {
        refuse(&format!("cannot write to standard output: {error}"));
    }
}

/// Writes text to standard error.
pub fn print_aside(text: &str) {
    let _screen = take_screen();
    write_error_stream(text);
}

/// `text` in `style`, if standard output takes colour.
pub fn paint(style: Style, text: &str) -> String {
    paint_if(AutoStream::choice(&io::stdout()), style, text)
}

fn paint_if(choice: ColorChoice, style: Style, text: &str) -> String {
    if choice == ColorChoice::Never { text.into() } else { format!("{style}{text}{style:#}") }
}

fn announce(style: Style, label: &str, message: &str) {
    let label = paint_if(AutoStream::choice(&io::stderr()), style, label);
    print_aside(&format!("{label} {}\n", printable_lines(message)));
}

pub fn error(message: &str) {
    announce(BAD, "error:", message);
}

pub fn note(message: &str) {
    announce(STRONG, "note:", message);
}

/// Ends the process for bad usage, or the like.
pub fn refuse(message: &str) -> ! {
    error(message);
    exit(2)
}

/// Ends the process, and leaves freeing its memory to the system.
pub fn exit(code: u8) -> ! {
    let _screen = take_screen();
    std::process::exit(code.into())
}

/// Whether a character could move the cursor, reorder text, or make an XML file ill-formed.
fn is_disruptive(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

fn escape(text: &str, needs_escape: impl Fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains(&needs_escape) {
        return text.into();
    }
    let spell =
        |c: char| if needs_escape(c) { c.escape_default().collect() } else { c.to_string() };
    text.chars().map(spell).collect::<String>().into()
}

/// A name or path on one line, with control characters spelled out.
pub fn printable(text: &str) -> Cow<'_, str> {
    escape(text, is_disruptive)
}

/// As [`printable`], but line ends and tabs stay.
pub fn printable_lines(text: &str) -> Cow<'_, str> {
    escape(text.trim_end(), |c| is_disruptive(c) && c != '\n' && c != '\t')
}

/// Text for an element or a quoted attribute of XML or HTML.
pub fn markup(text: &str) -> String {
    let text = printable_lines(text).replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `1 file`, `2 files`, `2 classes`.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { plural })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        let text = "é\t\u{202e}<\n\x1b\"&>\n";
        assert_eq!(printable(text), r#"é\t\u{202e}<\n\u{1b}"&>\n"#);
        assert_eq!(printable_lines(text), "é\t\\u{202e}<\n\\u{1b}\"&>");
        assert_eq!(markup(text), "é\t\\u{202e}&lt;\n\\u{1b}&quot;&amp;&gt;");
    }

    #[test]
    fn a_noun_agrees_with_its_number() {
        let counts = [counted(0, "file"), counted(1, "class"), counted(2, "class")];
        assert_eq!(counts, ["0 files", "1 class", "2 classes"]);
    }
}
