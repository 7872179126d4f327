//! The modules of `pi/` that are built into the binary, so that `import Nat` works in any folder.

pub const MODULES: &[(&str, &str)] = &[
    ("Logic", include_str!("../pi/Logic.pi")),
    ("Equality", include_str!("../pi/Equality.pi")),
    ("Product", include_str!("../pi/Product.pi")),
    ("Maybe", include_str!("../pi/Maybe.pi")),
    ("Nat", include_str!("../pi/Nat.pi")),
    ("List", include_str!("../pi/List.pi")),
    ("Fin", include_str!("../pi/Fin.pi")),
    ("Vec", include_str!("../pi/Vec.pi")),
];
