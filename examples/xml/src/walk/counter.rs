//! The sink of the pass that only checks. Its counts let a later pass fill one array in parallel.

use super::Sink;
use crate::names::Name;

#[derive(Default)]
pub(crate) struct Counter {
    pub nodes: usize,
    pub elements: usize,
    is_in_text: bool,
}

impl Counter {
    #[inline(always)]
    fn node(&mut self, is_text: bool) {
        self.nodes += usize::from(!(is_text && self.is_in_text));
        self.is_in_text = is_text;
    }
}

impl Sink<'_> for Counter {
    #[inline(always)]
    fn open(&mut self, _: Name, _: &str) {
        self.node(false);
        self.elements += 1;
    }

    #[inline(always)]
    fn attribute(&mut self, _: Name, _: &str, _: bool) {
        self.node(false);
    }

    #[inline(always)]
    fn close(&mut self) {
        self.is_in_text = false;
    }

    #[inline(always)]
    fn text(&mut self, _: &str, _: bool) {
        self.node(true);
    }

    fn comment(&mut self, _: &str) {
        self.node(false);
    }

    fn instruction(&mut self, _: &str, _: &str) {
        self.node(false);
    }

    fn fork(&mut self) -> Self {
        self.is_in_text = false;
        Self::default()
    }
}
