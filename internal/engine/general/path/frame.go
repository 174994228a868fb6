package path

import (
	"math"
	"slices"

	"github.com/permuto-solver/permuto/internal/engine/general/surrogate"
)

// A Frame is what all graphs and prices of one search share. It cuts time into bands, on each
// of which the prices are linear. No node reaches across two bands.
type Frame struct {
	p     *surrogate.Problem
	spend func(work int)
	knots []float64 // band b runs from knots[b] to just before knots[b+1]
	links []link    // the arcs of precedence that have a price
	// floor is a lower bound on the makespan.
	floor float64
	// usual is the width of a band in the busy part of a plan.
	usual float64
}

const linksPerJob = 3

type link struct{ before, after int32 }

// NewFrame returns a Frame for plans within the windows, whose bands are narrowest until busy,
// the time at which a good plan ends.
func NewFrame(p *surrogate.Problem, windows surrogate.Windows, busy float64) *Frame {
	f := &Frame{p: p, floor: p.LeastCost(windows)}
	first, last := math.Inf(1), 0.0
	for _, crew := range p.Crews {
		first, last = min(first, crew.Free), max(last, crew.Free)
	}
	for j := range p.Jobs {
		last = max(last, p.End(&p.Jobs[j], windows[j].Hi))
		for _, before := range p.Jobs[j].Before {
			implied := func(other int32) bool { return p.Precedes(int(before), int(other)) }
			if len(f.links) < linksPerJob*len(p.Jobs) && !slices.ContainsFunc(p.Jobs[j].Before, implied) {
				f.links = append(f.links, link{before, int32(j)})
			}
		}
	}
	bands := max(48, 3*len(p.Jobs)/(2*len(p.Crews)))
	busy = min(busy, last)
	f.cut(first, busy, last, bands)
	return f
}

// cut makes about the given number of bands until busy, each as wide as a fixed share of the
// mean duration at its time. Later bands grow geometrically.
func (f *Frame) cut(first, busy, last float64, bands int) {
	p := f.p
	step := func(t, share float64) float64 {
		var sum float64
		for j := range p.Jobs {
			start := max(t, p.Jobs[j].Release)
			sum += p.End(&p.Jobs[j], start) - start
		}
		return p.Ceil(t + max(share*sum, (busy-first)/float64(8*bands), t*0x1p-30, last*1e-200, math.SmallestNonzeroFloat64))
	}
	share := 1 / float64(bands*len(p.Crews))
	for tries := 0; ; tries++ {
		f.knots = append(f.knots[:0], first)
		for t := first; t <= busy && len(f.knots) <= 8*bands; {
			t = step(t, share)
			f.knots = append(f.knots, t)
		}
		if tries == 3 {
			break
		}
		share *= float64(f.bands()) / float64(bands)
	}
	f.usual = f.width(f.bands() / 2)
	growth := max(1.1, math.Pow(last/f.width(f.bands()-1), 1/float64(4*bands)))
	for t := f.knots[f.bands()]; t <= last; {
		t = p.Ceil(t + growth*f.width(f.bands()-1))
		f.knots = append(f.knots, t)
	}
}

// Bytes returns about the memory of a Bound's tables, whatever its graph.
func (f *Frame) Bytes() int64 {
	return 8 * int64(len(f.knots)) * int64((stepsPerBand+6)*len(f.p.Jobs)+(2*corrections+12)*len(f.links)/2+100*f.p.Classes)
}

// Usual returns the width of a band in the busy part of a plan.
func (f *Frame) Usual() float64 { return f.usual }

func (f *Frame) bands() int { return len(f.knots) - 1 }

func (f *Frame) bandAt(t float64) int16 { return int16(min(indexAt(f.knots, t), f.bands()-1)) }

func (f *Frame) width(band int) float64 { return f.knots[band+1] - f.knots[band] }

// within returns how far t is into a band, from 0 to 1.
func (f *Frame) within(band int16, t float64) float64 {
	return (t - f.knots[band]) / f.width(int(band))
}

// stepsPerBand is the resolution of tables by time.
const stepsPerBand = 8

func (f *Frame) stepIn(band int16, t float64) int {
	return int(band)*stepsPerBand + int(max(0, min(stepsPerBand-1, stepsPerBand*f.within(band, t))))
}

// indexAt returns the index of the last of the rising times that is not after t, and 0 if all are.
func indexAt(times []float64, t float64) int {
	k, found := slices.BinarySearch(times, t)
	if found {
		return k
	}
	return max(0, k-1)
}
