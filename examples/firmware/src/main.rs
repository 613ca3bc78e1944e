//! Checks, inverts and measures on a Cortex-M4, and logs the results through defmt.
#![no_std]
#![no_main]

use cortex_m as _;
use defmt_semihosting as _;
use isopar::{Hex8, Options, Tet4};

#[cortex_m_rt::entry]
fn main() -> ! {
    let options = Options::<f32>::default();
    let mut element = Hex8::reference();
    element.nodes[6] = [1.5, 1.25, 1.5];
    defmt::info!("{}", element.check(&options));
    defmt::info!("{}", element.invert([0.5, 0.5, 0.5], &options));
    element.nodes[6] = [0.0, 0.0, 0.0];
    defmt::info!("{}", element.check(&options));
    defmt::info!("{}", element.det_bounds(&options));
    defmt::info!("{}", Tet4::<f32>::reference().approximate_shape());
    defmt::info!("{}", Tet4::<f32>::new([[0.0; 3]; 4]).shape());
    semihosting::process::exit(0)
}
