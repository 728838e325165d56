//! A library that ships a parser, without `std`.

#![no_std]
#![forbid(unsafe_code)]

opl::opl_grammar! {
    pub mod list {
        skip " +";
        token Number = "[0-9]+";
        pub struct List = "[" numbers:Number ** "," "]";
    }
}
