package deadline

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on synctest's made-up clock.

func TestAsideWaitsForTheWorkOrTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
		defer cancel()
		work := func() (int, error) {
			time.Sleep(2 * time.Second)
			return 7, errors.ErrUnsupported
		}
		if got, err := Aside(ctx, work); got != 7 || err != errors.ErrUnsupported {
			t.Errorf("in time: got %d and %v", got, err)
		}
		if got, err := Aside(ctx, work); got != 0 || err != context.DeadlineExceeded {
			t.Errorf("out of time: got %d and %v", got, err)
		}
		time.Sleep(time.Minute) // for the work that was left behind
	})
}

func TestGraceCountsFromTheEndOfTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
		defer cancel()
		later, release := WithGrace(ctx, time.Second)
		defer release()
		if <-later.Done(); time.Since(began) != 4*time.Second {
			t.Errorf("it ended after %v", time.Since(began))
		}
	})
}
