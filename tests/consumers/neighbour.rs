//! Another Rust static library, with std and its own panic handler.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_length(number: u32) -> usize {
    number.to_string().len()
}
