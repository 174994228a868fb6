package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/bench/internal/published"
	"github.com/permuto-solver/permuto/internal/gen/problems"
)

const sources = "No published set has deterioration, so these have every rate 0. They are other people's data and not part of\n" +
	"this repository: `-public FOLDER` names a folder that holds them." + `

| Files | Problem | Source and credit |
| --- | --- | --- |
| ` + "`orlib/wt40.txt`, `wt50.txt`, `wt100.txt`, and the values in `wtopt40.txt`, `wtopt50.txt`, `wtbest100b.txt`" + ` | Weighted tardiness on one crew; instances 1, 6, 11, ... of each file | OR-Library; Crauwels, Potts and Van Wassenhove; Congram, Potts and van de Velde |
| ` + "`all_pessoa.csv`" + ` | The same on 2 and 4 crews, with each due date divided by that and rounded down | Pessoa and co-authors, as tabulated in github.com/DanielKowalczyk1984/PM |
| ` + "`pcmax/*.txt`, with `pcmax/optima.csv`" + ` | The makespan on identical crews | The University of Bologna's set, through github.com/nfmmendes/Scheduling-with-deterioration |

One value is corrected. For instance 66 of 100 jobs on 2 crews, ` + "`all_pessoa.csv`" + ` has 126512. The later results
in that repository, ` + "`TueServer_results/oliveira_overall.csv`" + `, give the optimum as 126513, and that is used. They
also improve on several best known values, so to beat one here need not be a new record.`

const narrowGap = 0.005

// A trial is permuto's result on a published instance.
type trial struct {
	published.Instance
	measurement
}

func (t trial) excess() float64 {
	if cost := t.measurement.Objective.Float64(); cost != t.Value {
		return cost/t.Value - 1
	}
	return 0
}

func (t trial) reached() bool { return t.excess() <= 0 }
func (t trial) optimal() bool { return t.Status == permuto.Optimal }

func (b *bench) published(s *section) error {
	s.say("%s", sources)
	if b.public == "" {
		s.say("Skipped: no such folder was given.")
		return nil
	}
	folder := os.DirFS(b.public)
	type set struct {
		name      string
		instances []published.Instance
		ys        int
		judge     func(t trial)
	}
	var sets []set
	reachOne := s.target("Published, one crew: reach every value")
	proveShort := s.target("Published, one crew: prove every instance of 40 and 50 jobs within 100 Y")
	proveLong := s.target("Published, one crew: prove four in five of 100 jobs within 600 Y")
	for _, c := range []struct {
		n, ys int
		prove *target
	}{{40, 100, proveShort}, {50, 100, proveShort}, {100, 600, proveLong}} {
		instances, err := published.OneCrew(folder, c.n)
		if err != nil {
			return err
		}
		proveLong.spare = len(instances) / 5
		sets = append(sets, set{fmt.Sprintf("%d jobs, 1 crew", c.n), instances, c.ys, func(t trial) {
			reachOne.record(t.Name, t.reached())
			c.prove.record(t.Name, t.optimal())
		}})
	}

	several, severalErr := published.SeveralCrews(folder)
	makespans, err := published.Makespan(folder)
	if err := errors.Join(severalErr, err); err != nil {
		return err
	}
	reach := s.target("Published, 2 and 4 crews: reach nine in ten of the values within 300 Y")
	near := s.target("Published, 2 and 4 crews: come within 0.1%% of every value")
	narrow := s.target("Published, 2 and 4 crews: prove a gap of 0.5%% on nine in ten")
	proveMakespan := s.target("Published, makespan: prove nine in ten within 100 Y")
	reach.spare, narrow.spare, proveMakespan.spare = len(several)/10, len(several)/10, len(makespans)/10
	for _, in := range several {
		name := fmt.Sprintf("%d jobs, %d crews", len(in.Jobs), len(in.Free))
		if sets[len(sets)-1].name != name {
			sets = append(sets, set{name: name, ys: 300, judge: func(t trial) {
				reach.record(t.Name, t.reached())
				near.record(t.Name, t.excess() <= 0.001)
				narrow.record(t.Name, t.Gap <= narrowGap)
			}})
		}
		sets[len(sets)-1].instances = append(sets[len(sets)-1].instances, in)
	}
	sets = append(sets, set{"makespan", makespans, 100, func(t trial) { proveMakespan.record(t.Name, t.optimal()) }})

	var rows []row
	var records []string
	for _, set := range sets {
		var trials []trial
		for _, in := range set.instances {
			t, err := b.try(in, b.ys(set.ys))
			if err != nil {
				return err
			}
			set.judge(t)
			trials = append(trials, t)
			if t.excess() < 0 {
				records = append(records, fmt.Sprintf("%s, %v against %v (%s)", t.Name, t.measurement.Objective, t.Value, t.Status))
			}
		}
		rows = append(rows, append(row{set.name, b.timeText(b.ys(set.ys))}, b.summarise(trials)...))
	}
	s.say("The general engine is asked for an exact proof. A bound above a published value would have stopped the benchmark.")
	s.table(row{"Set", "Limit", "Instances", "Value reached", "Proven optimal", "Gap of 0.5% or less", "Median time", "Slowest proof", "Most above the value", "Widest gap"}, rows...)
	if records == nil {
		s.say("No plan beat a best known value.")
	} else {
		s.say("Plans that beat the best known value in those files: %s.", strings.Join(records, "; "))
	}
	return nil
}

var errAboveValue = errors.New("a lower bound is above a published value")

func (b *bench) try(in published.Instance, limit time.Duration) (trial, error) {
	quieten()
	opts := permuto.Options{Exact: true, TimeLimit: limit, Summary: true}
	r, err := permuto.Solve(context.Background(), problems.Of(in.List), opts)
	if err == nil && (!r.HasPlan() || r.LowerBound.Float64() > in.Value) {
		err = fmt.Errorf("%w: %s is %s with the bound %v, against %v", errAboveValue, in.Name, r.Status, r.LowerBound, in.Value)
	}
	if r.Status != permuto.Optimal {
		log.Printf("%s: %v with the bound %v after %s; published %v", in.Name, r.Objective, r.LowerBound, clock(r.Elapsed), in.Value)
	}
	return trial{in, measurement{Result: r, elapsed: r.Elapsed}}, err
}

func (b *bench) summarise(trials []trial) row {
	count := func(holds func(trial) bool) string {
		return fmt.Sprint(len(trials) - len(slices.DeleteFunc(slices.Clone(trials), holds)))
	}
	var times []time.Duration
	var slowestProof time.Duration
	var excess, gap float64
	for _, t := range trials {
		times, excess, gap = append(times, t.elapsed), max(excess, t.excess()), max(gap, t.Gap)
		if t.optimal() {
			slowestProof = max(slowestProof, t.elapsed)
		}
	}
	narrow := func(t trial) bool { return t.Gap <= narrowGap }
	return row{fmt.Sprint(len(trials)), count(trial.reached), count(trial.optimal), count(narrow),
		b.timeText(median(times)), b.timeText(slowestProof), power(excess), power(gap)}
}
