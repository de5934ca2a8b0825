//! `Measure` for slices and the std collections.

use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};

use super::{Deep, Elements, Holder, Measure, Shape, Visit, Walk};

const fn collection_of(element: Shape) -> Shape {
    match element {
        Shape::Flat => Shape::Flat,
        Shape::Node | Shape::Forest => Shape::Forest,
    }
}

/// `T` is the element, or a map's value. A map's keys are not measured.
macro_rules! collection {
    ($([$($generics:tt)*] $ty:ty => $items:ident;)*) => {$(
        impl<T, $($generics)*> Holder for $ty {
            type Item = T;

            fn each<'a>(&'a self, walk: &mut Walk<'a>, visit: Visit<'a, T>) {
                walk.add(self.size());
                for item in self.$items() {
                    visit(item, walk);
                }
            }
        }

        impl<T, $($generics)*> Measure for $ty {
            fn size(&self) -> u128 {
                self.len() as u128
            }

            fn __visit<'a>(&'a self, walk: &mut Walk<'a>) {
                walk.add(self.size());
                walk.note_opaque();
            }
        }

        impl<T: Deep, $($generics)*> Deep for $ty {
            const SHAPE: Shape = collection_of(T::SHAPE);

            fn visit<'a>(&'a self, walk: &mut Walk<'a>) {
                match T::SHAPE {
                    Shape::Flat => walk.add(self.size()),
                    Shape::Node | Shape::Forest => self.each(walk, T::visit),
                }
            }
        }

        impl<T: Measure, $($generics)*> Elements for $ty {
            fn visit<'a>(&'a self, walk: &mut Walk<'a>) {
                self.each(walk, T::__visit);
            }
        }
    )*};
}

collection! {
    [] [T] => iter;
    [const N: usize] [T; N] => iter;
    [] Vec<T> => iter;
    [] VecDeque<T> => iter;
    [] LinkedList<T> => iter;
    [] BinaryHeap<T> => iter;
    [] BTreeSet<T> => iter;
    [S] HashSet<T, S> => iter;
    [K] BTreeMap<K, T> => values;
    [K, S] HashMap<K, T, S> => values;
}
