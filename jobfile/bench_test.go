package jobfile

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/gen"
)

// madeUpCSV returns a list as `permuto gen` writes it, with ids from a format.
func madeUpCSV(family string, n, digits int, idFormat string) string {
	f, _ := gen.Find(family)
	var b strings.Builder
	b.WriteString("id,base,rate,weight\n")
	for i, job := range f.Jobs(n, 1, digits) {
		fmt.Fprintf(&b, idFormat+",%g,%g,%g\n", i+1, job.Base, job.Rate, job.Weight)
	}
	return b.String()
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		for _, c := range []struct {
			name string
			text func() string
		}{
			{"plain", func() string { return madeUpCSV("uniform", n, 15, "%d") }},
			{"named", func() string { return madeUpCSV("uniform", n, 15, `"%d North pump"`) }},
			{"17-digits", func() string { return madeUpCSV("mixed-weighted", n, 17, "%d") }},
			{"german", func() string {
				return strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(madeUpCSV("mixed-weighted", n, 4, "%d"))
			}},
		} {
			b.Run(fmt.Sprintf("%s/%d", c.name, n), func(b *testing.B) {
				data := []byte(c.text())
				b.ReportAllocs()
				for b.Loop() {
					if _, err := Read(bytes.NewReader(data), "jobs.csv", Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkWriteCSV(b *testing.B) {
	const n = 1_000_000
	l, err := Read(strings.NewReader(madeUpCSV("uniform", n, 15, "%d")), "jobs.csv", Options{})
	if err != nil {
		b.Fatal(err)
	}
	e, err := permuto.Evaluate(b.Context(), l.Problem, permuto.EvalOptions{Order: rand.New(rand.NewPCG(1, 1)).Perm(n)})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if err := WriteCSV(io.Discard, l, e); err != nil {
			b.Fatal(err)
		}
	}
}
