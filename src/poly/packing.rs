//! Monomials as integers, whose sums and order are those of the monomials' products and order.

/// Exponents side by side, the first variable highest, each in as few bits as its degree needs.
pub(super) struct Packing {
    fields: Vec<Field>,
    /// Shifts within one word are several times faster.
    fits_word: bool,
}

/// Where one exponent lies.
struct Field {
    shift: u32,
    mask: u32,
}

/// The bits that hold every exponent up to this degree.
pub(super) fn width(degree: u32) -> u32 {
    u32::BITS - degree.leading_zeros()
}

impl Packing {
    /// For the monomials up to these degrees, if 128 bits hold them.
    pub fn new(degrees: &[u32]) -> Option<Self> {
        let (mut fields, mut shift) = (Vec::with_capacity(degrees.len()), 0);
        for bits in degrees.iter().copied().map(width).rev() {
            fields.push(Field { shift, mask: ((1u64 << bits) - 1) as u32 });
            shift += bits;
        }
        fields.reverse();
        (shift <= u128::BITS).then_some(Self { fields, fits_word: shift < u64::BITS })
    }

    pub fn pack(&self, monomial: &[u32]) -> u128 {
        let fields = monomial.iter().zip(&self.fields);
        if self.fits_word {
            fields.fold(0, |key, (&exponent, field)| key | u64::from(exponent) << field.shift).into()
        } else {
            fields.fold(0, |key, (&exponent, field)| key | u128::from(exponent).unbounded_shl(field.shift))
        }
    }

    pub fn unpack(&self, key: u128, monomial: &mut [u32]) {
        let fields = monomial.iter_mut().zip(&self.fields);
        if self.fits_word {
            fields.for_each(|(exponent, field)| *exponent = (key as u64 >> field.shift) as u32 & field.mask);
        } else {
            fields
                .for_each(|(exponent, field)| *exponent = key.unbounded_shr(field.shift) as u32 & field.mask);
        }
    }
}
