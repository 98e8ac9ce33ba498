package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruptible returns a context that Ctrl-C or SIGTERM cancels, so that long
// work can stop in order. Asking again a little later ends the process at once.
func interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	// Some supervisors send a signal twice, to the process and to its group.
	const echo = time.Second
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(echo, stop) })
	return ctx, func() {
		if forget() {
			stop()
		}
	}
}
