package paper

import "errors"

// Every error from this package wraps one of these, or is the context's error.
var (
	// ErrInput means that a coefficient, an order or an option is not valid.
	ErrInput = errors.New("invalid input")
	// ErrTooLarge means that an algorithm would pass its limit on states.
	ErrTooLarge = errors.New("too many states")
)
