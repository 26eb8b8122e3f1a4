//! A working rank. One thread keeps the link and sleeps most of the time; another searches, with a thread pool of its own.
//!
//! The rank reads no file. It gets the presolved model from rank 0, and sends back points of that model.

mod mailbox;
mod searcher;

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Instant;

use super::dispatch::{Link, Order, Reply, nap};
use super::stored::to_json;
use crate::search::context::{Options, StopHandle};
use mailbox::Mailbox;
use searcher::Searcher;
pub use searcher::Wrap;

/// Works for rank 0 until it says to quit. Of the options, those about this machine and the stop handle count.
pub(crate) fn serve(mut link: impl Link, options: &Options, wrap: Wrap) {
    let (mailbox, quit) = (Mailbox::new(link.size() - 1), StopHandle::new());
    let ((orders, inbox), (outbox, replies)) = (channel(), channel());
    // A stop is only passed on: rank 0 decides, and wants a last account first.
    let mut stop = options.stop.as_ref();
    let Options { threads, memory_limit, neighbours, kernel, granularity, .. } = *options;
    let own = Options {
        threads,
        memory_limit,
        neighbours,
        kernel,
        granularity,
        stop: Some(quit.clone()),
        ..Options::default()
    };
    let search = Searcher::new(own, link.rank(), &mailbox, inbox, outbox, wrap);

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
