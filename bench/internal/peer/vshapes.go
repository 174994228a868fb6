package peer

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/permuto-solver/permuto/internal/gen"
)

// VShapes tries the V-shaped orders of jobs that have one base and one weight, in
// O(1) time each. The steepest job goes first, where its rate costs nothing. The
// others cost the same when reversed, so the next steepest goes second, and
// 2^(n-3) orders remain.
func VShapes(ctx context.Context, jobs []gen.Job) (Answer, error) {
	began := time.Now()
	falling := make([]int, len(jobs))
	for j := range falling {
		falling[j] = j
	}
	slices.SortFunc(falling, func(i, j int) int { return cmp.Compare(jobs[j].Rate, jobs[i].Rate) })
	e := enumeration{ctx: ctx, onRight: make([]bool, len(jobs)), least: math.Inf(1)}
	for _, j := range falling {
		e.growth = append(e.growth, 1+jobs[j].Rate)
	}
	e.place(0, 0, 0, 0)
	if err := ctx.Err(); err != nil {
		return Answer{}, err
	}
	if e.best == nil {
		return Answer{}, ErrUnproven // every cost overflowed
	}

	var left, right []int
	for k, j := range falling {
		if e.best[k] {
			right = append(right, j)
		} else {
			left = append(left, j)
		}
	}
	slices.Reverse(right)
	return Answer{append(left, right...), time.Since(began)}, nil
}

type enumeration struct {
	ctx           context.Context
	growth        []float64 // 1 + rate, falling
	onRight, best []bool
	least         float64
}

// watchedDepth is the number of unplaced jobs from which place looks at the context.
const watchedDepth = 16

// place tries both arms for job k and all later ones. In bases, the left arm ends
// at end, and the two arms cost cost + slope*t if the right one starts at t.
func (e *enumeration) place(k int, end, slope, cost float64) {
	a := e.growth[k]
	leftEnd := a*end + 1
	switch unplaced := len(e.growth) - k; {
	case unplaced == 1:
		if total := cost + (1+slope)*leftEnd; total < e.least {
			e.least, e.best = total, append(e.best[:0], e.onRight...)
		}
		return
	case unplaced >= watchedDepth && e.ctx.Err() != nil:
		return
	}
	e.place(k+1, leftEnd, slope, cost+leftEnd)
	if k >= 2 {
		e.onRight[k] = true
		e.place(k+1, end, a*(1+slope), cost+1+slope)
		e.onRight[k] = false
	}
}
