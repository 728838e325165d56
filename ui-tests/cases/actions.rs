opl::opl_grammar! {
    mod missing_action {
        token Number = "[0-9]+";
        pub struct Count -> u32 = digits:Number;
    }
}

opl::opl_grammar! {
    mod missing_type {
        token Number = "[0-9]+";
        pub struct Count = digits:Number => { digits.text().len() };
    }
}

opl::opl_grammar! {
    #[opl(context = u32)]
    mod unused_context {
        token Number = "[0-9]+";
        pub struct Count = digits:Number;
    }
}

opl::opl_grammar! {
    mod type_error {
        token Number = "[0-9]+";
        pub struct Count -> u32 = digits:Number => {
            let count: u32 = digits.text();
            count
        };
    }
}

fn main() {}
