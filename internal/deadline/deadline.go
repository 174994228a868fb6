// Package deadline fits work that cannot be interrupted to a context.
package deadline

import (
	"context"
	"time"
)

// Aside returns what work does, or the context's error as soon as ctx ends. The
// work is then left to finish alone, so it must not share what the caller may change.
func Aside[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := work()
		done <- result{value, err}
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

// WithGrace returns a context that ends so long after ctx does, or when it is cancelled.
func WithGrace(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}
