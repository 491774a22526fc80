//! A notation for ASN.1 types, with just enough in it to step over their values.
//!
//! A SIB in the root of `sib-TypeAndInfo` has no length, so the only way to a warning behind it is
//! through each of its fields. Extension additions do have lengths and need no description.

use super::uper::{Reader, width};
use crate::value::error::Error;

pub(crate) enum Type {
    /// Any type of fixed width. Its value is not checked, since nothing here uses it.
    Bits(u32),
    /// `ENUMERATED { ..., ... }`, with the width of its root.
    ExtensibleEnumerated(u32),
    /// `OCTET STRING` without a size constraint.
    OctetString,
    /// `SEQUENCE (SIZE (min..max)) OF`, and strings of bounded size.
    List {
        min: u16,
        max: u16,
        element: &'static Type,
    },
    Choice {
        alternatives: &'static [Field],
        extensible: bool,
    },
    Sequence {
        fields: &'static [Field],
        extensible: bool,
    },
}

pub(crate) struct Field {
    name: &'static str,
    optional: bool,
    of: Type,
}

/// The fields of a SEQUENCE that come before its optional `nonCriticalExtension`.
pub(crate) struct Level(pub &'static [Field]);

pub(crate) const NULL: Type = Type::Bits(0);
pub(crate) const BOOLEAN: Type = Type::Bits(1);
pub(crate) const OCTET_STRING: Type = Type::OctetString;

/// `INTEGER (min..max)`
pub(crate) const fn int(min: i64, max: i64) -> Type {
    Type::Bits(width((max - min + 1) as u64))
}

/// `ENUMERATED` with `count` values, spares included.
pub(crate) const fn enumerated(count: u64) -> Type {
    Type::Bits(width(count))
}

pub(crate) const fn enumerated_ext(count: u64) -> Type {
    Type::ExtensibleEnumerated(width(count))
}

/// `BIT STRING (SIZE (size))`
pub(crate) const fn bits(size: u32) -> Type {
    Type::Bits(size)
}

/// `OCTET STRING (SIZE (min..max))`
pub(crate) const fn octets(min: u16, max: u16) -> Type {
    list(min, max, &Type::Bits(8))
}

pub(crate) const fn list(min: u16, max: u16, element: &'static Type) -> Type {
    Type::List { min, max, element }
}

pub(crate) const fn choice(alternatives: &'static [Field]) -> Type {
    Type::Choice { alternatives, extensible: false }
}

/// `CHOICE` with an extension marker.
pub(crate) const fn choice_ext(alternatives: &'static [Field]) -> Type {
    Type::Choice { alternatives, extensible: true }
}

pub(crate) const fn seq(fields: &'static [Field]) -> Type {
    Type::Sequence { fields, extensible: false }
}

/// `SEQUENCE` with an extension marker after `fields`.
pub(crate) const fn seq_ext(fields: &'static [Field]) -> Type {
    Type::Sequence { fields, extensible: true }
}

/// A mandatory field, or an alternative.
pub(crate) const fn req(name: &'static str, of: Type) -> Field {
    Field { name, optional: false, of }
}

/// An `OPTIONAL` or `DEFAULT` field.
pub(crate) const fn opt(name: &'static str, of: Type) -> Field {
    Field { name, optional: true, of }
}

impl Type {
    /// Steps over one value. It recurses as deep as the description does, whatever the input.
    pub fn skip(&self, reader: &mut Reader<'_>, name: &'static str) -> Result<(), Error> {
        match *self {
            Self::Bits(width) => reader.skip(width as usize, name),
            Self::ExtensibleEnumerated(width) => match reader.bit(name)? {
                true => reader.extension_index(name).map(drop),
                false => reader.skip(width as usize, name),
            },
            Self::OctetString => reader.octet_string(name).map(drop),
            Self::List { min, max, element } => {
                let count = reader.number(min.into(), max.into(), name)?;
                (0..count).try_for_each(|_| element.skip(reader, name))
            }
            Self::Choice { alternatives, extensible } => {
                if extensible && reader.bit(name)? {
                    reader.extension_index(name)?;
                    return reader.open_type(name).map(drop);
                }
                let chosen = &alternatives[reader.number(0, alternatives.len() - 1, name)?];
                chosen.of.skip(reader, chosen.name)
            }
            Self::Sequence { fields, extensible } => {
                let extended = extensible && reader.bit(name)?;
                let mut presence = *reader;
                reader.skip(optional_count(fields), name)?;
                skip_fields(fields, &mut presence, reader)?;
                if extended {
                    reader.extension_additions(name)?;
                }
                Ok(())
            }
        }
    }

    pub fn skip_if(
        &self,
        present: bool,
        reader: &mut Reader<'_>,
        name: &'static str,
    ) -> Result<(), Error> {
        if present { self.skip(reader, name) } else { Ok(()) }
    }
}

/// Steps over each level in turn, and says whether the chain goes on behind the last.
pub(crate) fn skip_levels(levels: &[Level], reader: &mut Reader<'_>) -> Result<bool, Error> {
    const NAME: &str = "nonCriticalExtension";
    for Level(fields) in levels {
        let mut presence = *reader;
        reader.skip(optional_count(fields) + 1, NAME)?;
        skip_fields(fields, &mut presence, reader)?;
        if !presence.bit(NAME)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn optional_count(fields: &[Field]) -> usize {
    fields.iter().filter(|field| field.optional).count()
}

fn skip_fields(
    fields: &[Field],
    presence: &mut Reader<'_>,
    reader: &mut Reader<'_>,
) -> Result<(), Error> {
    for field in fields {
        if !field.optional || presence.bit(field.name)? {
            field.of.skip(reader, field.name)?;
        }
    }
    Ok(())
}
