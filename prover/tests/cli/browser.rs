//! The page of an explanation in Chromium, driven by real key presses through its debugging pipe.

use crate::explain::ODD_NAMES;
use crate::shell::{Shell, assert_has};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};

const CHROMIUM: &str = r#"exec "${CHROMIUM:-chromium}" --headless --remote-debugging-pipe \
    --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync --user-data-dir=profile \
    $([ "$(id -u)" = 0 ] && echo --no-sandbox) 3<&0 4>&1 >/dev/null 2>&1"#;

struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    /// What the browser has told of by itself.
    events: Vec<Value>,
}

impl Browser {
    /// Explains the problem `p`, and opens the page.
    fn explaining(shell: &Shell, engine: &str) -> Self {
        shell.ok(&format!(
            "shoq solve p --engine {engine} --cert c && shoq explain p c -o page.html"
        ));
        let mut command = shell.command(CHROMIUM);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self { process, replies, session: None, events: Vec::new() };
        let target =
            browser.call("Target.createTarget", json!({"url": "about:blank"}))["targetId"].take();
        let mut attached =
            browser.call("Target.attachToTarget", json!({"targetId": target, "flatten": true}));
        browser.session = Some(attached["sessionId"].take());
        for domain in ["Page", "Runtime", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Emulation.setFocusEmulationEnabled", json!({"enabled": true}));
        browser.call(
            "Page.navigate",
            json!({"url": format!("file://{}", shell.path("page.html").display())}),
        );
        while browser.ask("document.title && document.readyState") != "complete" {
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        browser
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        let mut request = json!({"id": 1, "method": method, "params": params});
        self.session.iter().for_each(|session| request["sessionId"] = session.clone());
        write!(self.process.stdin.as_ref().unwrap(), "{request}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium is not installed, or has ended");
            let mut message: Value = serde_json::from_slice(&bytes).unwrap();
            if message["id"] == 1 {
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    fn ask(&mut self, expression: &str) -> String {
        let params = json!({"expression": format!("(async () => String({expression}))()"), "awaitPromise": true});
        self.call("Runtime.evaluate", params)["result"]["value"].as_str().unwrap_or_default().into()
    }

    fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            let code = match key {
                "Tab" => 9,
                "Enter" => 13,
                _ => 0,
            };
            for kind in ["rawKeyDown", "keyUp"] {
                self.call(
                    "Input.dispatchKeyEvent",
                    json!({"type": kind, "key": key, "windowsVirtualKeyCode": code}),
                );
            }
        }
    }

    /// The list and the text of the row that has the focus.
    fn focus(&mut self) -> String {
        self.ask("(row => `${row.closest('section').id}: ${row.innerText}`)(document.activeElement.closest('tr'))")
    }

    fn rows(&mut self, list: &str) -> usize {
        self.ask(&format!("document.querySelectorAll('#{list} tbody tr').length")).parse().unwrap()
    }

    /// The page has thrown nothing, and asked for nothing but itself.
    fn close(mut self) {
        let named =
            |method: &str| self.events.iter().filter(|event| event["method"] == method).count();
        assert_eq!([named("Runtime.exceptionThrown"), named("Network.requestWillBeSent")], [0, 1]);
        self.session = None;
        self.call("Browser.close", json!({}));
    }
}

impl Drop for Browser {
    /// Chromium ends when its pipe closes, which waiting does.
    fn drop(&mut self) {
        let _ = self.process.wait();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_keyboard_folds_a_proof_and_follows_premises() {
    let shell = Shell::with(&[("p", "a : <r>p | <r>q;\na : [r](~p & ~q);")]);
    let mut browser = Browser::explaining(&shell, "tableau");
    let all = browser.rows("line");
    browser.press("Tab Tab Tab Tab");
    assert_has(&browser.focus(), "line: L1");
    browser.press("ArrowLeft");
    assert_eq!(browser.rows("line"), 1);
    browser.press("ArrowRight End ArrowLeft");
    assert_has(&browser.focus(), "case a : <r>");
    browser.press("ArrowLeft");
    assert!((2..all).contains(&browser.rows("line")));
    browser.press("Enter");
    assert_has(&browser.focus(), "assertion S1");
    browser.press("Tab Enter");
    assert_has(&browser.focus(), "statement: S1");
    browser.press("Backspace");
    browser.ask("await new Promise(done => setInterval(() => location.hash.includes('line') && done(), 10))");
    assert_has(&browser.focus(), "assertion S1");
    browser.close();
}

#[test]
#[ignore = "needs Chromium"]
fn a_state_shows_what_holds_there_and_odd_names_stay_text() {
    let shell = Shell::with(&[("p", ODD_NAMES)]);
    let mut browser = Browser::explaining(&shell, "fast");
    browser.ask("document.querySelector('[data-anchor=state-0]').dispatchEvent(new MouseEvent('click', {bubbles: true}))");
    assert_has(&browser.focus(), "\"</script><b id=evil>\"");
    assert_has(&browser.focus(), r"a\tb\u{1b}[31m");
    assert_eq!(browser.ask("document.getElementById('evil')"), "null");
    browser.close();
}

#[test]
#[ignore = "needs Chromium"]
fn a_proof_of_a_hundred_thousand_steps_stays_small_in_the_page() {
    let length = 50_000;
    let chain: String = (0..length).map(|at| format!("axiom p{at} -> p{};\n", at + 1)).collect();
    let shell = Shell::with(&[("p", &format!("a : p0;\n{chain}a : ~p{length};"))]);
    let mut browser = Browser::explaining(&shell, "fast");
    browser.ask("[...document.querySelectorAll('button')].find(it => it.textContent == 'Unfold all').click()");
    let steps =
        browser.ask("document.querySelector('#line [role=status]').textContent.split(' of ')[1]");
    assert!(steps.parse::<usize>().unwrap() >= 100_000, "{steps}");
    browser.ask("document.querySelector('#line tbody tr').focus()");
    browser.press("End");
    assert_has(&browser.focus(), "contradiction");
    browser.ask(
        "Object.assign(document.querySelector('#statement input'), {value: 'p12345 ->'}).focus()",
    );
    browser.press("Enter");
    assert_has(&browser.focus(), "p:12347");
    assert!(
        browser.ask("document.querySelectorAll('*').length").parse::<usize>().unwrap() < 10_000
    );
    browser.close();
}
