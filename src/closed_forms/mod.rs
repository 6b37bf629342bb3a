//! First-order right factors, and the closed forms that they give.
