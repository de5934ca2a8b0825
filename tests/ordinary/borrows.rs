//! Variables that a loop tests or updates, but that cannot be read at its head.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Mutex;

use crate::twins::note;

twins! {
    #![terminating::terminating]

    fn uninitialised_at_the_head() {
        let (mut line, mut width);
        let result;
        let mut lines = ["abc", "de", ""].into_iter();
        loop {
            line = lines.next().unwrap();
            width = line.len();
            if width < 1 {
                result = width;
                break;
            }
            note(line);
        }
        note(result);
    }

    fn initialised_by_the_condition() {
        let (mut next, mut n);
        n = 0;
        while {
            next = n + 2;
            next < 7
        } {
            n = next;
        }
        note(n);
    }

    fn moved_before_the_loop_and_assigned_in_it() {
        let mut text = String::from("moved");
        note(text);
        let mut rounds = 0;
        loop {
            text = "a".repeat(rounds);
            if text.len() > 2 {
                break;
            }
            rounds += 1;
        }
        note(text);
    }

    fn moved_at_the_end_of_each_iteration() {
        let mut batch = vec![0];
        note(&batch);
        let mut n = 0;
        while n < 3 {
            batch = vec![n; n];
            if batch.len() > n {
                break;
            }
            note(batch);
            n += 1;
        }
    }

    fn moved_by_the_condition() {
        struct Node {
            value: u8,
            next: Option<Box<Node>>,
        }
        let mut list = (0..3).fold(None, |next, value| Some(Box::new(Node { value, next })));
        while let Some(node) = list {
            note(node.value);
            list = node.next;
        }

        let shorten = |mut text: String| text.pop().map(|_| text);
        let mut text = String::from("abc");
        while let Some(shorter) = shorten(text) {
            note(&shorter);
            text = shorter;
        }
    }

    fn partly_moved() {
        struct Job {
            name: String,
            tries: u32,
        }
        let mut job = Job {
            name: "job".into(),
            tries: 0,
        };
        note(job.name);
        while job.tries < 3 {
            job.tries += 1;
        }
        loop {
            job.name = job.tries.to_string();
            if job.name.len() > 1 {
                break;
            }
            job.tries += 4;
        }
        note(job.name);
    }

    fn moved_only_on_the_way_out() {
        let mut items = vec![1];
        let items = loop {
            if items.len() > 2 {
                break items;
            }
            items.push(0);
        };
        note(items);
    }

    fn one_field_is_borrowed_throughout() {
        struct Lexer {
            pos: usize,
            out: Vec<usize>,
        }
        let mut lexer = Lexer {
            pos: 0,
            out: Vec::new(),
        };
        let out = &mut lexer.out;
        while lexer.pos < 3 {
            out.push(lexer.pos);
            lexer.pos += 1;
        }
        note(out);
    }

    /// The borrow is live at the head, and dead on the only path that reads the variable.
    fn borrowed_until_the_way_out() {
        let (mut total, mut items) = (0, vec![1]);
        let (counter, list) = (&mut total, &mut items);
        loop {
            *counter += 1;
            list.push(2);
            if *counter > 2 {
                if total < items.len() {
                    total += 1;
                    items.pop();
                }
                break;
            }
        }
        note((total, items));
    }

    fn captured_by_a_closure_until_the_way_out() {
        let mut count = 0;
        let mut bump = || {
            count += 1;
            count
        };
        loop {
            if bump() > 2 {
                note(count > 1);
                break;
            }
        }
    }

    fn borrowed_from_one_iteration_to_the_next() {
        let (mut first, mut second) = (vec![0], vec![0]);
        let mut target = &mut first;
        for round in 0..4 {
            target.push(round);
            if round == 1 && second.len() < 5 {
                second.push(9);
            }
            target = if round < 1 { &mut first } else { &mut second };
        }
        let mut slot = &mut second;
        loop {
            slot.push(1);
            if second.len() > 7 {
                break;
            }
            slot = &mut second;
        }
        note((first, second));
    }

    fn a_cursor_that_reborrows_itself() {
        #[derive(Debug)]
        struct Node(Option<Box<Node>>);
        let mut list = Some(Box::new(Node(Some(Box::new(Node(None))))));
        let mut cursor = &mut list;
        while let Some(node) = cursor {
            cursor = &mut node.0;
        }
        *cursor = Some(Box::new(Node(None)));
        note(list);

        let mut bytes = [1, 2, 3, 4];
        let mut rest = &mut bytes[..];
        let mut heads = Vec::new();
        while let [head, tail @ ..] = rest {
            heads.push(head);
            rest = tail;
        }
        *heads[0] = 9;
        note(bytes);
    }

    /// Reading `name` at the head would need the previous iteration's string.
    fn a_reference_that_dangles_at_the_head() {
        let mut name = "first";
        note(name);
        let mut n = 8;
        loop {
            let owned = n.to_string();
            name = &owned;
            if name.len() > 1 {
                break;
            }
            n += 1;
        }
        note(n);
    }

    fn the_iterator_borrows_what_the_body_compares() {
        let mut items = [3, 1, 2];
        let mut limit = items.len();
        for item in &mut items {
            if *item < limit {
                *item += 1;
                limit -= 1;
            }
        }
        let mut iter = items.iter_mut();
        while let Some(item) = iter.next() {
            if let Some(next) = iter.next() {
                std::mem::swap(item, next);
            }
        }
        note(items);
    }

    fn shadowed_in_the_body() {
        let (mut i, n) = (0, 3);
        while i < n {
            i += 1;
            let (i, n) = ("text", [1.5]);
            if i < "z" && n[0] > 1.0 {
                note(i);
            }
        }
        loop {
            let mut fresh = i;
            fresh += 1;
            if fresh > n {
                break;
            }
        }
        let mut queue = vec![vec![1], vec![]];
        while let Some(queue) = queue.pop() {
            note(queue.len() < n);
        }
    }

    fn locks_and_cells_are_held() {
        let (cell, lock) = (RefCell::new(vec![1, 2]), Mutex::new(3));
        let mut held = cell.borrow_mut();
        while held.len() < 4 {
            held.push(0);
        }
        drop(held);
        while *lock.lock().unwrap() > 0 {
            *lock.lock().unwrap() -= 1;
        }
        while !cell.borrow().is_empty() {
            note(cell.borrow_mut().pop());
        }
    }

    /// To measure `state` would make the closure borrow all of it.
    fn closures_capture_no_more_than_before() {
        struct State {
            left: u32,
            log: Vec<u32>,
        }
        let mut state = State {
            left: 3,
            log: Vec::new(),
        };
        let mut run_down = || {
            while state.left > 0 {
                state.left -= 1;
            }
        };
        state.log.push(1);
        run_down();
        note((state.left, state.log));
    }

    mod a_borrow_that_is_returned_from_a_loop {
        fn root<'a>(links: &'a mut HashMap<u32, u32>, mut key: &'a u32) -> &'a u32 {
            links.insert(0, 1);
            while let Some(next) = links.get(key) {
                key = next;
            }
            key
        }
        pub(super) fn run() {
            note(root(&mut HashMap::from([(1, 2)]), &0));
        }
    }
}
