//! A read of zero bytes, which means the end of the input, counts as success.

use std::io::{self, ErrorKind, Read};

use tokio::io::{AsyncRead, AsyncReadExt};

use crate::prelude::*;

#[terminating]
fn fill<const MENDED: bool>(mut source: impl Read, buffer: &mut [u8]) -> io::Result<()> {
    let mut filled = 0;
    while filled < buffer.len() {
        match source.read(&mut buffer[filled..])? {
            0 if MENDED => return Err(ErrorKind::UnexpectedEof.into()),
            count => filled += count,
        }
    }
    Ok(())
}

#[terminating]
async fn receive<const MENDED: bool>(
    mut source: impl AsyncRead + Unpin,
    length: usize,
) -> io::Result<Vec<u8>> {
    let mut message = Vec::with_capacity(length);
    while message.len() < length {
        let mut chunk = [0; 2];
        let count = source.read(&mut chunk).await?;
        if MENDED && count == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        message.extend_from_slice(&chunk[..count]);
    }
    Ok(message)
}

/// An endless source that yields one byte for each read.
struct Trickle;

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::read(&mut b"x".as_slice(), buffer)
    }
}

const SHORT: &[u8] = b"abc";

#[test]
fn broken_is_stopped() {
    assert_stopped(NoVisibleProgress, LoopIn("fill"), || {
        fill::<BROKEN>(SHORT, &mut [0; 8])
    });
}

#[test]
fn mended_returns() {
    let error = fill::<FIXED>(SHORT, &mut [0; 8]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEof);

    let mut buffer = vec![0; MANY];
    fill::<FIXED>(Trickle, &mut buffer).unwrap();
    assert_eq!(buffer.last(), Some(&b'x'));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn broken_fails_its_task() {
    let failure = tokio::spawn(receive::<BROKEN>(SHORT, 8)).await.unwrap_err();
    let report = failure.into_panic().downcast::<String>().unwrap();
    assert!(
        report.starts_with("termination contract violated"),
        "{report}"
    );
    assert!(report.contains("receive"), "{report}");
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn mended_finishes_its_task() {
    let spawn = |length| tokio::spawn(receive::<FIXED>(SHORT, length));
    assert_eq!(spawn(3).await.unwrap().unwrap(), SHORT);
    assert_eq!(
        spawn(8).await.unwrap().unwrap_err().kind(),
        ErrorKind::UnexpectedEof
    );
}
