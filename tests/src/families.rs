//! Problems of any size, in the native syntax, whose verdicts follow from their construction.
//!
//! Each family has a satisfiable form, and an unsatisfiable one that differs by the least step.

/// Writes the member of size n, in its satisfiable form or the other.
pub type Family = fn(n: u64, satisfiable: bool) -> String;

/// Families whose text grows with n. Their search is linear.
pub const LONG: [(&str, Family); 4] =
    [("chain", chain), ("merge", merge), ("deep", deep), ("taxonomy", taxonomy)];

/// Families in which n is a grade.
pub const GRADED: [(&str, Family); 5] =
    [("overlap", overlap), ("odd", odd), ("shares", shares), ("looped", looped), ("crowd", crowd)];

/// Families whose search is exponential for a plain tableau.
pub const HARD: [(&str, Family); 2] = [("pigeons", pigeons), ("odometer", odometer)];

fn each(range: std::ops::Range<u64>, line: impl Fn(u64) -> String) -> String {
    range.map(line).collect()
}

/// A row of n steps between named states. What the first says of all later ones reaches the last,
/// unless one link is of another role.
pub fn chain(n: u64, satisfiable: bool) -> String {
    let role = |i| if satisfiable && i == n / 2 { "other" } else { "next" };
    let links = each(0..n, |i| format!("{}(s{i}, s{});\n", role(i), i + 1));
    format!("next <= later; transitive later;\ns0 : [later]seen; s{n} : ~seen;\n{links}")
}

/// Two rows of n steps by a functional role. If they start at one state they end at one, and their
/// ends are distinct.
pub fn merge(n: u64, satisfiable: bool) -> String {
    let links = each(1..n + 1, |i| format!("f(u{0}, u{i}); f(v{0}, v{i});\n", i - 1));
    let start = u64::from(satisfiable);
    format!("axiom [f]_1 false;\nu0 = v{start}; u{n} != v{n};\n{links}")
}

/// A path of n diamonds to a state with p, under n boxes that forbid p, or u. The q keeps the two
/// formulas from being each other's negation, which would refute them without a look inside.
pub fn deep(n: u64, satisfiable: bool) -> String {
    let (diamonds, boxes) = ("<r>".repeat(n as usize), "[r]".repeat(n as usize));
    format!("{diamonds}(p & q);\n{boxes}~{};\n", if satisfiable { "u" } else { "p" })
}

/// A binary tree of n classes, each with a part and a choice. The last class is below its
/// grandparent, and not below the class before it. n is 4 or more.
pub fn taxonomy(n: u64, satisfiable: bool) -> String {
    let classes = each(2..n + 1, |i| {
        format!("axiom k{i} -> k{0} & <has>k{0} & (odd{i} | even{i});\n", i / 2)
    });
    format!("{classes}thing : k{n} & ~k{};\n", if satisfiable { n - 1 } else { n / 4 })
}

/// Among 3n successors, 2n are p and 2n are q, so n are both.
pub fn overlap(n: u64, satisfiable: bool) -> String {
    let (each, both) = (2 * n, n - u64::from(!satisfiable));
    format!(
        "atmost({}, r, true); atleast({each}, r, p); atleast({each}, r, q); atmost({both}, r, p & q);",
        3 * n
    )
}

/// Every successor that counts is in just two of three classes of equal size, so that size is even.
pub fn odd(n: u64, satisfiable: bool) -> String {
    let size = 2 * n + u64::from(!satisfiable);
    let sizes = ["p", "q", "u"].map(|class| format!("exactly({size}, r, {class});")).concat();
    format!("axiom p | q | u -> (p & q & ~u) | (p & ~q & u) | (~p & q & u); {sizes}")
}

/// Three subroles with n successors each, of which the first two can share none.
pub fn shares(n: u64, satisfiable: bool) -> String {
    let demands = each(0..3, |i| format!("r{i} <= all; atleast({n}, r{i}, true); "));
    format!("{demands}[r0]p; [r1]~p; atmost({}, all, true);", 2 * n - u64::from(!satisfiable))
}

/// A state with n successors that differ from it, and a loop that counts too.
pub fn looped(n: u64, satisfiable: bool) -> String {
    let cap = n + u64::from(satisfiable);
    format!("reflexive r; r <= s; a : atleast({n}, r, ~{{a}}) & atmost({cap}, s, true);")
}

/// A bounded world with n states in p, n outside it, and a named state that is none of them.
pub fn crowd(n: u64, satisfiable: bool) -> String {
    let world = 2 * n + u64::from(satisfiable);
    format!(
        "atmost({world}, *, true); atleast({n}, *, p & ~{{a}}); a : atleast({n}, r, ~p & ~{{a}});"
    )
}

/// Distinct named pigeons, each equal to one of n named holes.
pub fn pigeons(n: u64, satisfiable: bool) -> String {
    let holes = each(0..n, |i| format!(" | {{hole{i}}}"));
    each(0..n + u64::from(!satisfiable), |i| {
        format!("bird{i} : false{holes};\n{}", each(0..i, |j| format!("bird{i} != bird{j};\n")))
    })
}

/// Each step adds one to a number of n bits, so 2^n steps pass the number with all bits set.
pub fn odometer(n: u64, satisfiable: bool) -> String {
    let bits = each(0..n, |i| {
        let flips = format!("(true{})", each(0..i, |j| format!(" & d{j}")));
        format!(
            "~d{i}; axiom (d{i} <-> {flips}) -> [r]~d{i}; axiom (d{i} <-> ~{flips}) -> [r]d{i};\n"
        )
    });
    let not_full = each(0..n, |i| format!(" | ~d{i}"));
    format!("axiom <r>true;\n{bits}axiom {satisfiable}{not_full};\n")
}
