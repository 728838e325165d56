//! Which threads run the actions, and how little stack they need.

use std::collections::HashSet;
use std::sync::{Condvar, Mutex};
use std::thread::{ThreadId, current};
use std::time::Duration;

use crate::{calc, on_a_small_stack};

/// Holds each action back until `wanted` threads have come.
struct Meeting {
    wanted: usize,
    threads: Mutex<HashSet<ThreadId>>,
    arrival: Condvar,
}

impl Meeting {
    fn attend(&self) -> Result<(), &'static str> {
        let mut threads = self.threads.lock().unwrap();
        if threads.insert(current().id()) {
            self.arrival.notify_all();
        }
        let is_early = |threads: &mut HashSet<_>| threads.len() < self.wanted;
        let waited = self.arrival.wait_timeout_while(threads, Duration::from_secs(60), is_early);
        if waited.unwrap().1.timed_out() { Err("no other thread came") } else { Ok(()) }
    }
}

opl::opl_grammar! {
    #[opl(context = Meeting)]
    mod counts {
        pub enum Item -> usize {
            List = "[" items:Item ** "," "]" => { items.iter().sum() },
            #[left(1)] Chain = lhs:Item "+" rhs:Item => { lhs + rhs },
            Leaf = "x" => { context.attend()?; 1 },
        }
    }
}

fn threads_that_ran(text: &str, threads: usize, wanted: usize) -> HashSet<ThreadId> {
    let meeting = Meeting { wanted, threads: Mutex::default(), arrival: Condvar::new() };
    let tree = counts::parser().threads(threads).parse(text).unwrap();
    assert_eq!(tree.eval_with(&meeting), Ok(text.matches('x').count()));
    meeting.threads.into_inner().unwrap()
}

#[test]
#[cfg(feature = "parallel")]
fn a_large_input_of_any_shape_is_shared_among_as_many_threads_as_allowed() {
    let list = format!("[[{}x]]", "x,".repeat(30_000));
    let balanced = (0..14).fold("x".to_owned(), |half, _| format!("[{half},{half}]"));
    let chain = format!("{}x", "[x,x]+".repeat(10_000));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    for text in [list, balanced, chain] {
        assert_eq!(pool.install(|| threads_that_ran(&text, 2, 2)).len(), 2);
    }
}

#[test]
fn a_small_input_or_one_thread_stays_on_the_caller() {
    let caller = HashSet::from([current().id()]);
    assert_eq!(threads_that_ran(&format!("[{}x]", "x,".repeat(30_000)), 1, 1), caller);
    assert_eq!(threads_that_ran(&format!("[{}x]", "x,".repeat(1000)), 0, 1), caller);
}

#[test]
fn a_million_levels_evaluate_on_a_small_stack() {
    const DEPTH: usize = 1_000_000;
    on_a_small_stack(|| {
        let nested = format!("{}7{}", "(".repeat(DEPTH), ")".repeat(DEPTH));
        let chain = format!("{}7", "1+".repeat(DEPTH / 5));
        for threads in [1, 2] {
            let value = |text| calc::parser().threads(threads).parse(text).unwrap().eval();
            assert_eq!((value(&nested), value(&chain)), (Ok(7.0), Ok(200_007.0)));
        }
    });
}
