//! Lists that cannot outgrow a limit, and objects that name the key that was probably meant.

use moqa_engine::base::text::{nearest, quoted};
use serde::de::{DeserializeSeed, Error, IgnoredAny, IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};
use serde_json::value::RawValue;
use std::fmt;
use std::marker::PhantomData;

const AN_OBJECT: &str = "an object in { }; write one here";
const MOST_KEYS: usize = 256;

/// Keeps the first `MOST` items and only counts the rest, so a list is refused before it takes the memory.
pub struct List<T, const MOST: usize> {
    pub items: Vec<T>,
    pub length: usize,
}

impl<T, const MOST: usize> Default for List<T, MOST> {
    fn default() -> Self {
        Self { items: Vec::new(), length: 0 }
    }
}

impl<'de, T: Deserialize<'de>, const MOST: usize> Deserialize<'de> for List<T, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de, T: Deserialize<'de>, const MOST: usize> Visitor<'de> for List<T, MOST> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list in [ ]; write one here")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while self.length < MOST {
            let Some(item) = items.next_element()? else { return Ok(self) };
            self.items.push(item);
            self.length += 1;
        }
        while items.next_element::<IgnoredAny>()?.is_some() {
            self.length += 1;
        }
        Ok(self)
    }
}

/// An object with any keys, in their order and none twice.
#[derive(Default)]
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'a> Members<'a> {
    /// `null` counts as left out.
    pub fn get(&self, wanted: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|(key, value)| key == wanted && value.get() != "null").map(|&(_, value)| value)
    }
}

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(AN_OBJECT)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = members.next_entry::<String, _>()? {
            if self.0.iter().any(|(known, _)| *known == key) {
                return Err(twice(&key));
            }
            if self.0.len() == MOST_KEYS {
                return Err(Error::custom(format!(
                    "this object has more than {MOST_KEYS} keys; remove those not needed"
                )));
            }
            self.0.push((key, value));
        }
        Ok(self)
    }
}

fn twice<E: Error>(key: &str) -> E {
    E::custom(format!("the key {} occurs twice; keep one", quoted(key)))
}

/// A derived struct that must be written as an object, with only its own keys. Serde's `deny_unknown_fields`
/// would take a list too, and would not name the nearest key.
pub struct Object<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Object<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

struct ObjectVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ObjectVisitor<T> {
    type Value = Object<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(AN_OBJECT)
    }

    fn visit_map<A: MapAccess<'de>>(self, members: A) -> Result<Object<T>, A::Error> {
        T::deserialize(KnownKeys { members, known: &[], seen: Vec::new() }).map(Object)
    }
}

struct KnownKeys<A> {
    members: A,
    known: &'static [&'static str],
    seen: Vec<String>,
}

impl<'de, A: MapAccess<'de>> Deserializer<'de> for KnownKeys<A> {
    type Error = A::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, A::Error> {
        visitor.visit_map(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        visitor.visit_map(Self { known, ..self })
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for KnownKeys<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        let Some(key) = self.members.next_key::<String>()? else { return Ok(None) };
        if self.seen.contains(&key) {
            return self.members.next_value_seed(Failing(twice::<A::Error>(&key).to_string())).map(|()| None);
        }
        if !self.known.contains(&key.as_str()) {
            let message =
                format!("{} is not a known key; the nearest is {}", quoted(&key), quoted(nearest(&key, self.known)));
            return self.members.next_value_seed(Failing(message)).map(|()| None);
        }
        let field = seed.deserialize(key.as_str().into_deserializer()).map(Some);
        self.seen.push(key);
        field
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.members.next_value_seed(seed)
    }
}

/// Fails at a key's value, which puts the key into the message's path.
struct Failing(String);

impl<'de> DeserializeSeed<'de> for Failing {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, _: D) -> Result<(), D::Error> {
        Err(Error::custom(self.0))
    }
}
