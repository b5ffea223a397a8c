//! Nodes that are found by their symbol and arguments.
//!
//! Each symbol has a hash table of its own, so the few facts that a step passes through stay in
//! cache however many others there are. That is why the tables are not a library's.

use super::{Id, NONE, Symbol};

#[derive(Clone, Copy, Default)]
pub struct Node<T> {
    pub symbol: Symbol,
    pub args: [Id; 2],
    /// In its bucket, or in the free list.
    next: Id,
    pub data: T,
}

#[derive(Clone)]
pub struct Pool<T> {
    nodes: Vec<Node<T>>,
    tables: Vec<Table>,
    free: Id,
    live: usize,
}

impl<T: Copy + Default> Pool<T> {
    pub fn new() -> Self {
        Pool { nodes: vec![Node::default()], tables: Vec::new(), free: NONE, live: 0 }
    }

    pub fn add_symbol(&mut self) -> Symbol {
        self.tables.push(Table::new());
        self.tables.len() as Symbol - 1
    }

    pub fn live(&self) -> usize {
        self.live
    }

    /// Every place, free ones included.
    pub fn ids(&self) -> std::ops::Range<Id> {
        1..self.nodes.len() as Id
    }

    #[inline(always)]
    pub fn find(&self, symbol: Symbol, args: [Id; 2]) -> Id {
        let mut id = self.tables[symbol as usize].first(key(args));
        while id != NONE && self[id].args != args {
            id = self[id].next;
        }
        id
    }

    /// The node, and whether it is new.
    #[inline(always)]
    pub fn intern(&mut self, symbol: Symbol, args: [Id; 2], data: T) -> (Id, bool) {
        let table = &mut self.tables[symbol as usize];
        let head = table.head(key(args));
        let mut id = *head;
        while id != NONE {
            let node = &self.nodes[id as usize];
            if node.args == args {
                return (id, false);
            }
            id = node.next;
        }
        let id = place(&mut self.nodes, &mut self.free, Node { symbol, args, next: *head, data });
        *head = id;
        self.live += 1;
        if table.count_in() {
            self.grow(symbol);
        }
        (id, true)
    }

    /// A node without arguments that no search finds.
    pub fn add_unique(&mut self, symbol: Symbol, data: T) -> Id {
        self.live += 1;
        place(&mut self.nodes, &mut self.free, Node { symbol, args: [NONE; 2], next: NONE, data })
    }

    /// Frees a node, whose data stays readable until the next is made, and gives its arguments.
    #[inline(always)]
    pub fn remove(&mut self, id: Id) -> [Id; 2] {
        let node = &mut self.nodes[id as usize];
        let (symbol, args) = (node.symbol, node.args);
        let next = std::mem::replace(&mut node.next, self.free);
        self.free = id;
        self.live -= 1;
        if let Some(table) = self.tables.get_mut(symbol as usize) {
            table.count_out();
            let mut link = table.head(key(args));
            while *link != id {
                let at = *link;
                link = &mut self.nodes[at as usize].next;
            }
            *link = next;
        }
        args
    }

    #[cold]
    fn grow(&mut self, symbol: Symbol) {
        let table = &mut self.tables[symbol as usize];
        for mut id in table.grow() {
            while id != NONE {
                let node = &mut self.nodes[id as usize];
                let next = node.next;
                node.next = std::mem::replace(table.head(key(node.args)), id);
                id = next;
            }
        }
    }

    pub fn footprint(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.tables.iter().map(Table::footprint).sum::<usize>()
    }
}

#[inline(always)]
fn place<T>(nodes: &mut Vec<Node<T>>, free: &mut Id, node: Node<T>) -> Id {
    let id = *free;
    if id == NONE {
        nodes.push(node);
        return nodes.len() as Id - 1;
    }
    *free = std::mem::replace(&mut nodes[id as usize], node).next;
    id
}

impl<T> std::ops::Index<Id> for Pool<T> {
    type Output = Node<T>;

    #[inline(always)]
    fn index(&self, id: Id) -> &Node<T> {
        &self.nodes[id as usize]
    }
}

impl<T> std::ops::IndexMut<Id> for Pool<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id) -> &mut Node<T> {
        &mut self.nodes[id as usize]
    }
}

const SCATTER: u32 = 0x9E37_79B1;

#[inline(always)]
pub fn key([first, second]: [u32; 2]) -> u32 {
    first.wrapping_add(second.wrapping_mul(SCATTER))
}

/// The heads of a hash table's chains, at most half of them in use.
#[derive(Clone)]
pub struct Table {
    heads: Vec<Id>,
    bits: u32,
    count: u32,
}

impl Table {
    pub fn new() -> Self {
        Table { heads: vec![NONE; 4], bits: 2, count: 0 }
    }

    /// Keys that are close get buckets that are close, so walking a chain of terms or a ring of
    /// facts reads memory in order. The high bits only rotate the table.
    #[inline(always)]
    fn bucket(&self, key: u32) -> usize {
        let rotation = (key >> self.bits).wrapping_mul(SCATTER) >> (32 - self.bits);
        key.wrapping_add(rotation) as usize & (self.heads.len() - 1)
    }

    #[inline(always)]
    pub fn first(&self, key: u32) -> Id {
        self.heads[self.bucket(key)]
    }

    #[inline(always)]
    pub fn head(&mut self, key: u32) -> &mut Id {
        let bucket = self.bucket(key);
        &mut self.heads[bucket]
    }

    #[inline(always)]
    pub fn count(&self) -> u32 {
        self.count
    }

    /// Counts one more, and says whether the table should grow.
    #[inline(always)]
    pub fn count_in(&mut self) -> bool {
        self.count += 1;
        self.count as usize * 2 > self.heads.len()
    }

    #[inline(always)]
    pub fn count_out(&mut self) {
        self.count -= 1;
    }

    /// Doubles the table, and gives the old chains to be put back.
    pub fn grow(&mut self) -> Vec<Id> {
        self.bits += 1;
        std::mem::replace(&mut self.heads, vec![NONE; 1 << self.bits])
    }

    pub fn footprint(&self) -> usize {
        size_of::<Table>() + size_of_val(&self.heads[..])
    }
}
