//! Many short lists in one block of memory.

pub(crate) struct Lists<T> {
    /// One more than there are lists.
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default + Send> Lists<T> {
    /// `fill` appends the items of the list whose number it is given.
    #[cfg(feature = "osm")]
    pub(crate) fn from_fn(count: usize, fill: impl Fn(usize, &mut Vec<T>) + Sync) -> Self {
        use rayon::prelude::*;
        const LISTS_PER_TASK: usize = 4096;
        let part = |first: usize| {
            let (mut ends, mut items) = (Vec::new(), Vec::new());
            for list in first..count.min(first + LISTS_PER_TASK) {
                fill(list, &mut items);
                ends.push(items.len() as u32);
            }
            (ends, items)
        };
        let parts: Vec<_> = (0..count).into_par_iter().step_by(LISTS_PER_TASK).map(part).collect();
        let items = Vec::with_capacity(parts.iter().map(|part| part.1.len()).sum());
        let mut lists = Self { starts: vec![0], items };
        for (ends, items) in parts {
            lists.starts.extend(ends.iter().map(|end| lists.items.len() as u32 + end));
            lists.items.extend(items);
        }
        lists
    }

    /// From pairs of a list's number and an item.
    pub(crate) fn grouping(count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        pairs.clone().for_each(|(list, _)| starts[list as usize + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let (mut free, mut items) = (starts.clone(), vec![T::default(); starts[count] as usize]);
        pairs.for_each(|(list, item)| {
            items[free[list as usize] as usize] = item;
            free[list as usize] += 1;
        });
        Self { starts, items }
    }

    #[cfg(feature = "osm")]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn of(&self, list: u32) -> &[T] {
        &self.items[self.places(list)]
    }

    /// Those of its items among the items of all lists.
    #[inline]
    pub(super) fn places(&self, list: u32) -> std::ops::Range<usize> {
        self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize
    }

    pub(super) fn into_items(self) -> Vec<T> {
        self.items
    }
}
