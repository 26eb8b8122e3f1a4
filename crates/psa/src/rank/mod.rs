//! A working rank. One thread keeps the link and sleeps most of the time; another searches, with its own crew.
//!
//! The rank reads no file. It gets the presolved model from rank 0, and sends back points of that model.

mod recording;
mod search;

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Instant;

use crate::checkpoint::to_json;
use crate::dispatch::{Link, Order, Reply, nap};
use crate::mailbox::Mailbox;
use crate::{Settings, StopHandle};
pub use recording::{Piece, Recording};
use search::Search;

/// Works for rank 0 until it says to quit. Of the settings, the threads, the memory limit and the stop handle count.
pub fn serve(link: impl Link, settings: &Settings) {
    run(link, settings, None);
}

/// Works as the only rank beside rank 0, a small step at a time, and returns how long each step of each split took.
pub fn record(link: impl Link, settings: &Settings) -> Vec<Recording> {
    let mut recordings = Vec::new();
    run(link, settings, Some(&mut recordings));
    recordings
}

fn run(mut link: impl Link, settings: &Settings, recordings: Option<&mut Vec<Recording>>) {
    let (mailbox, quit) = (Mailbox::default(), StopHandle::new());
    let ((orders, inbox), (outbox, replies)) = (channel(), channel());
    // A stop is only passed on: rank 0 decides, and wants a last account first.
    let mut stop = settings.stop.as_ref();
    let Settings { threads, memory_limit, kernel, eager_threads, .. } = *settings;
    let own = Settings { threads, memory_limit, kernel, eager_threads, ..Settings::new() }.stop_handle(&quit);
    let search = Search::new(own, link.rank(), link.size() - 1, &mailbox, inbox, outbox, recordings);

    thread::scope(|scope| {
        let mut searcher = Some(scope.spawn(|| search.run()));
        let mut last_message = Instant::now();
        while !quit.is_stopped() {
            if let Some((_, bytes)) = link.try_receive() {
                match serde_json::from_slice::<Order>(&bytes) {
                    Ok(order) => {
                        if matches!(order, Order::Quit) {
                            quit.stop();
                        }
                        mailbox.order_came(order.closes_window());
                        // If the search has panicked, rank 0 hears of it below.
                        let _ = orders.send(order);
                    }
                    Err(error) => link.send(0, to_json(&Reply::Failed(format!("it runs another release: {error}")))),
                }
                last_message = Instant::now();
                continue;
            }
            let reply = match replies.recv_timeout(nap(last_message.elapsed())) {
                Ok(reply) => reply,
                Err(_) if stop.take_if(|stop| stop.is_stopped()).is_some() => Reply::Interrupted,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => {
                    thread::sleep(nap(last_message.elapsed()));
                    let Some(Err(_)) = searcher.take().map(|searcher| searcher.join()) else { continue };
                    Reply::Failed("its search panicked".into())
                }
            };
            link.send(0, to_json(&reply));
            last_message = Instant::now();
        }
    });
    link.send(0, to_json(&Reply::Gone));
}
