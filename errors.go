package permuto

import "errors"

// Every error from Solve and Evaluate wraps one of these, or the context's error.
var (
	// ErrInput means that the Problem or the Options are not valid.
	ErrInput = errors.New("invalid input")
	// ErrNotApplicable means that the chosen Method does not take this kind of list.
	ErrNotApplicable = errors.New("method does not apply")
	// ErrTooLarge means that the chosen Method would pass its limit on states.
	ErrTooLarge = errors.New("list too large for the method")
)
