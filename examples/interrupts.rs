//! Model-checks a system that never stops: two operations, and interrupts at two priorities.
//!
//! The system and its three properties are Examples 3.1 and 3.3 of Federica Panella's thesis on
//! operator-precedence languages. Run it with `cargo run --example interrupts`.

use std::fmt::Write;

use opl_automata::omega::Buchi;
use opl_automata::{Budget, Formula};

/// The state names the most urgent interrupt that is pending. `high` is not final, so a run cannot
/// stay in it for ever.
const SYSTEM: &str = "
    // A return matches its call, and an interrupt discards all pending calls.
    call_a call_b < call_a call_b;  call_a = ret_a;  call_b = ret_b;
    call_a call_b > int_1 int_2 serve_1 serve_2;
    // To serve an urgent interrupt discards the lesser ones that came after it.
    int_1 < int_1 int_2;          int_1 = serve_1;  int_1 > serve_2;
    int_2 < int_1 int_2 serve_1;  int_2 = serve_2;
    ret_a ret_b serve_1 serve_2 > call_a ret_a call_b ret_b int_1 int_2 serve_1 serve_2;

    initial normal;
    final normal low;
    accept buchi;

    push normal call_a call_b -> normal;  shift normal ret_a ret_b -> normal;
    push normal int_1 serve_1 -> low;     push normal int_2 -> high;
    push low int_1 -> low;                push low int_2 -> high;
    shift low serve_1 -> low;
    push high int_2 serve_1 -> high;      shift high serve_2 -> high;

    // A pop goes back to the state of the push.
    pop normal normal -> normal;
    pop low normal -> normal;   pop low low -> low;
    pop high normal -> normal;  pop high low -> low;  pop high high -> high;
";

/// `x ~> y` says that the letters between `x` and `y` are one whole subtree.
const PROPERTIES: [(&str, &str); 3] = [
    (
        "Every urgent interrupt is served",
        "forall x: int_2(x) -> exists y: serve_2(y) and (y = x + 1 or x ~> y)",
    ),
    (
        "No lesser interrupt comes while an urgent one is pending",
        "forall x, y: int_2(x) and serve_2(y) and x ~> y -> forall k: x < k < y -> not int_1(k)",
    ),
    (
        "After one call of a is interrupted, no lesser interrupt stops another before one returns",
        "not exists x1, x2: x1 < x2 and call_a(x1) and call_a(x2)
            and (forall x3: x1 <= x3 <= x2 and call_a(x3) ->
                not exists y3: ret_a(y3) and (y3 = x3 + 1 or x3 ~> y3))
            and exists z1, z2: (int_1(z1) or int_2(z1)) and int_1(z2)
                and (z1 = x1 + 1 or x1 ~> z1) and (z2 = x2 + 1 or x2 ~> z2)",
    ),
];

/// Each property's verdict, with a run that breaks it if there is one.
pub fn report() -> Result<String, Box<dyn std::error::Error>> {
    let (system, budget) = (SYSTEM.parse::<Buchi>()?, Budget::default());
    let mut report = String::new();
    for (name, formula) in PROPERTIES {
        let Some(word) = system.counterexample(&formula.parse::<Formula>()?, budget)? else {
            writeln!(report, "{name}: holds")?;
            continue;
        };
        let run = system.run(&word, budget)?.ok_or("the system rejects its counterexample")?;
        write!(report, "{name}: fails on\n  {word}\n{run}")?;
    }
    Ok(report)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    print!("{}", report()?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use opl_automata::omega::Lasso;

    use super::*;

    fn accepts(prefix: &str, cycle: &str) -> bool {
        let word = Lasso::new(prefix.parse().unwrap(), cycle.parse().unwrap()).unwrap();
        SYSTEM.parse::<Buchi>().unwrap().accepts(&word, Budget::default()).unwrap()
    }

    #[test]
    fn the_system_treats_the_thesis_words_as_it_says() {
        assert!(accepts("call_a int_1", "int_2 serve_2 serve_1 call_a call_a ret_a"));
        assert!(accepts("serve_1", "call_a"));
        assert!(!accepts("call_a int_1 int_2 int_1 serve_2 serve_1", "call_a"));
        assert!(!accepts("call_a int_1 int_2 serve_2", "call_a"));
        assert!(!accepts("int_2", "int_2 serve_2"));
    }

    #[test]
    fn two_properties_hold_and_fairness_fails() {
        let report = report().unwrap();
        let lines: Vec<_> = report.lines().collect();
        assert!(lines[0].ends_with("holds") && lines[1].ends_with("holds"), "{report}");
        assert!(lines[2].ends_with("fails on") && lines[3].contains("int_1"), "{report}");
    }
}
