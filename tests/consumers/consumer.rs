use isopar::{Hex8, Options, Verdict};

fn main() {
    let mut element = Hex8::reference();
    element.nodes[0][0] = 3.0;
    assert_eq!(element.check(&Options::default()).verdict, Verdict::Tangled);
}
