//! When a node is handed over: as soon as it is sure, and no sooner.

use std::cell::Cell;
use std::io::{self, Read};
use std::ops::ControlFlow;

use opl::{EntryPoint, Node, Parser, Rule};

use crate::data;

/// Gives one byte at a time, and shows how many it has given.
struct Drip<'a>(&'a [u8], &'a Cell<usize>);

impl Read for Drip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(&mut buffer[..1])?;
        self.1.set(self.1.get() + count);
        Ok(count)
    }
}

/// Each node's text, with the number of bytes that had been read when it came.
fn arrivals<R: EntryPoint, T: Rule<Grammar = R::Grammar>>(text: &str, depth: u16) -> String {
    let (read, mut log) = (Cell::new(0), Vec::new());
    let mut stream = Parser::<R>::new().stream::<T>(Drip(text.as_bytes(), &read), depth);
    stream.for_each(|node| log.push(format!("{}@{}", node.text(), read.get()))).unwrap();
    log.join(" ")
}

opl::opl_grammar! {
    mod late {
        token Name = "[a-z]";
        pub struct Lines = lines:Line*;
        enum Line {
            Call = "(" arguments:Argument ++ "," ")" ";",
            Lambda = "(" parameters:Parameter ++ "," ")" "=>" ";",
            Path = "/" folders:Folder* file:File ";",
            Sum = "=" Sum ";",
        }
        struct Argument = Name;
        struct Parameter = Name;
        struct Folder = Name;
        struct File = Name;
        enum Sum { More = Sum "+" Name, First = Name }
    }
}

#[test]
fn a_node_comes_before_the_next_read() {
    assert_eq!(arrivals::<data::Value, data::Value>("[[1], 22,{}  ]", 1), "[1]@4 22@9 {}@11");
}

#[test]
fn a_node_waits_until_its_rule_and_depth_are_sure() {
    use late::{Folder, Lines, Name, Parameter, Sum};

    assert_eq!(arrivals::<Lines, Parameter>("(a,b);(c,d)=>;", 0), "c@13 d@13");
    assert_eq!(arrivals::<Lines, Name>("(a,b);=c+d;", 0), "a@2 b@4 c@8 d@10");
    assert_eq!(arrivals::<Lines, Folder>("/abcd;", 0), "a@4 b@5 c@6");
    assert_eq!(arrivals::<Lines, Sum>("=a+b+c;", 1), "a+b@7");
}

#[test]
fn the_callback_can_stop_an_endless_input_and_go_on() {
    for threads in [1, 2] {
        let endless = b"[".chain(crate::memory::repeated(&b"1,2,3,".repeat(1000), usize::MAX));
        let mut stream = data::parser().threads(threads).stream::<data::Number>(endless, 0);
        let mut next_three = || {
            let stop = stream.try_for_each(|number| match number.text() {
                "3" => ControlFlow::Break(number.span().start),
                _ => ControlFlow::Continue(()),
            });
            stop.unwrap().break_value()
        };
        assert_eq!([next_three(), next_three()], [Some(5), Some(11)]);
    }
}
