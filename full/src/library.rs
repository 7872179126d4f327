//! The modules of `pi/` that are built into the binary, so that `import Nat` works in any folder.

pub const MODULES: &[(&str, &str)] = &[];
