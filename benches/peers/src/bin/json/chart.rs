//! Draws the speeds on the large inputs as an SVG bar chart.

use opl_peers::{Results, geometric_mean};

/// Each contender with its label. The two groups do different work.
const GROUPS: [(&str, &[(&str, &str)]); 2] = [
    (
        "Builds a tree of slices",
        &[
            ("opl, 2 threads", "opl, 2 threads"),
            ("opl", "opl"),
            ("peg", "peg"),
            ("lalrpop", "lalrpop with logos"),
        ],
    ),
    (
        "Also decodes strings and numbers",
        &[("sonic-rs", "sonic-rs"), ("simd-json", "simd-json"), ("opl and decode", "opl")],
    ),
];
const WIDTH: usize = 640;
const ROW: usize = 24;
const BAR_START: f64 = 150.0;
const LONGEST_BAR: f64 = 430.0;

pub fn draw(all: &[Results]) -> String {
    let speed = |name: &str| geometric_mean(all.iter().map(|results| results.speed(name)));
    let contenders = GROUPS.iter().flat_map(|(_, bars)| *bars);
    let fastest = contenders.map(|(name, _)| speed(name)).fold(0.0, f64::max);
    let mut y = ROW;
    let mut body =
        format!(r#"<text x="12" y="{y}" font-weight="bold">32 MB of JSON, in MB/s</text>"#);
    for (heading, bars) in GROUPS {
        y += ROW + 6;
        body += &format!("\n<text x=\"12\" y=\"{y}\" fill=\"#555\">{heading}</text>");
        for (name, label) in bars {
            y += ROW;
            let (speed, top) = (speed(name), y - 14);
            let length = LONGEST_BAR * speed / fastest;
            let colour = if name.starts_with("opl") { "#1f6feb" } else { "#9aa4b0" };
            body += &format!(
                r#"
<text x="{}" y="{y}" text-anchor="end">{label}</text>
<rect x="{BAR_START}" y="{top}" width="{length:.0}" height="18" fill="{colour}"/>
<text x="{:.0}" y="{y}">{speed:.0}</text>"#,
                BAR_START - 8.0,
                BAR_START + length + 6.0,
            );
        }
    }
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
{body}
</svg>
"#,
        y + ROW
    )
}
