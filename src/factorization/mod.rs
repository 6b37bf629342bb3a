//! An operator as a product.
