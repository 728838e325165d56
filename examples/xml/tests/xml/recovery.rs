//! Recovery reports each independent error once.

use fastrand::Rng;

/// Checks that the errors are at the `¦`s of `marked`.
#[track_caller]
fn assert_places(marked: &str) {
    let places = marked.match_indices('¦').enumerate();
    let expected: Vec<_> = places.map(|(before, (at, mark))| at - before * mark.len()).collect();
    let errors = opl_xml::parser().recover(marked.replace('¦', "").as_bytes()).unwrap_err();
    let found: Vec<_> = errors.iter().map(|error| error.span().start).collect();
    let messages: Vec<_> = errors.iter().map(ToString::to_string).collect();
    assert_eq!(found, expected, "{marked}\n{messages:#?}");
}

#[test]
fn each_cause_gets_one_error() {
    for marked in [
        "¦",
        "<a><b><c>¦</b><d/><e><f>¦</e></a>",
        "<a>¦</b></a>",
        "<a><b><c>¦</b></c><b>¦& ¦&</b></a>",
        "<b><b>t¦</c></b>",
        "<a><b>¦</c><d/>¦</e><d>¦",
        "<a/>¦<b ¦k/><c/>",
        "<a xmlns:p='u'><b/>¦</b><c/><c/><c/><p:c/></a>",
        "<¦p:a k='¦&x;¦&y;' ¦k='' ¦q:j='' ¦k=''/>",
        "<a><¦p:b>¦&x;</p:b><p:b>&x;</p:b></a>",
        "<a ¦xmlns:p=''><p:b/></a>",
        "<a xmlns:p=¦u><b/><b/><p:b/>¦&x;</a>",
        "<a xmlns:p='¦&x;'><p:b/></a>",
        "<?xml version=¦'2'?><!DOCTYPE a [<!ELEMENT a ¦b><!ENTITY e 'x'><!ATTLIST a k ¦T>]><a>&e;¦&f;</a>",
        "<!DOCTYPE a [<!ENTITY e ¦x>]><a>&e;<b k='' ¦k=''/></a>",
        "<!DOCTYPE a [<!ENTITY e '<b>'><!ENTITY f '&f;'>]><a>¦&e;&e;¦&f;&f;<¦p:c/></a>",
    ] {
        assert_places(marked);
    }
}

#[test]
fn faults_in_any_order_get_an_error_each() {
    const FAULTS: [&str; 16] = [
        "<b k='1' ¦k='2'/>",
        "<b>¦&e#;</b>",
        "<b k='¦&e#;'/>",
        "<¦p#:b>t</p#:b>",
        "<b ¦p#:k=''/>",
        "<b>t¦</c>",
        "<b><c>t¦</b>",
        "<b>x ¦& y</b>",
        "<b>1 ¦< 2</b>",
        "<b k=¦1>t</b>",
        "<b k='¦<'>t</b>",
        "<b>¦&#0;</b>",
        "<b>t¦]]></b>",
        "<b>t¦\u{1}</b>",
        "<!-- ¦-- -->",
        "<?¦xml k?>",
    ];
    let mut rng = Rng::with_seed(7);
    for _ in 0..100 {
        let line = |number: usize| {
            let fault = rng.choice(FAULTS).unwrap().replace("e#", &format!("e{number}"));
            fault.replace("p#", &format!("p{number}")) + "<g><n:g k='1'>t</n:g><g/></g>\n"
        };
        assert_places(&format!("<a xmlns:n='u'>\n{}</a>", (0..4).map(line).collect::<String>()));
    }
}

#[test]
fn any_damage_gets_errors_in_order_from_the_plain_one_or_before() {
    let mut rng = Rng::with_seed(3);
    for round in 0..150 {
        let mut damaged = match round % 2 {
            0 => include_bytes!("../../src/sample.xml").to_vec(),
            _ => crate::random::document(&mut rng, 40).into_bytes(),
        };
        for _ in 0..3 {
            let at = rng.usize(..damaged.len());
            damaged[at] = *rng.choice(b"<>/&\"= x:").unwrap();
        }
        let errors = opl_xml::parser().recover(&damaged).err().unwrap_or_default();
        let plain = opl_xml::parser().parse_bytes(&damaged).err();
        assert!(plain.map_or(errors.is_empty(), |plain| errors[0] == plain
            || errors[0].span().start < plain.span().start));
        assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start));
    }
}

#[test]
fn one_wrong_character_mostly_gets_one_error() {
    let (mut rng, mut refused, mut repeated) = (Rng::with_seed(8), 0, Vec::new());
    for _ in 0..600 {
        let mut text: Vec<_> = crate::random::document(&mut rng, 15).chars().collect();
        let at = rng.usize(..text.len());
        let new = rng.choice("<>&;'\"/!?-[]= x".chars().collect::<Vec<_>>());
        text.splice(at..at + rng.usize(0..=1), new.filter(|_| rng.u8(..4) > 0));
        let text: String = text.into_iter().collect();
        let Err(errors) = opl_xml::parser().recover(text.as_bytes()) else { continue };
        refused += 1;
        if errors.len() > 1 {
            let near = text.chars().skip(at.saturating_sub(15)).take(30).collect::<String>();
            repeated.push(format!(
                "{near:?}: {:?}",
                Vec::from_iter(errors.iter().map(ToString::to_string))
            ));
        }
    }
    assert!(
        refused > 300 && repeated.len() * 14 < refused,
        "of {refused}:\n{}",
        repeated.join("\n")
    );
}

#[test]
fn markup_that_never_ends_stops_at_the_limit() {
    for opener in ["<? ", "<b ", "</b "] {
        let text = format!("<a>{}", opener.repeat(2 * opl::MAX_ERRORS + 10));
        let errors = opl_xml::parser().recover(text.as_bytes()).unwrap_err();
        assert_eq!(errors.len(), opl::MAX_ERRORS, "{opener}");
    }
}
