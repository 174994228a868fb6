package jobfile

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"

	"github.com/permuto-solver/permuto"
	"github.com/permuto-solver/permuto/internal/num"
)

// Options settle what a file leaves open. The zero value works.
type Options struct {
	Encoding string
	Sheet    string
	Columns  map[string]string
	Decimal  string
}

func headerKey(header string) string { return strings.ToLower(strings.TrimSpace(header)) }

// Read reads a job list from CSV. The name is for messages.
func Read(r io.Reader, name string, opts Options) (*List, error) {
	rows, err := csv.NewReader(r).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%w: %s: %v", permuto.ErrInput, name, err)
	}
	return fromRows(rows, name)
}

// ReadCoefficients reads the paper's problem (P) from a list such as "2,5,6,6,7".
func ReadCoefficients(text string) (*List, error) {
	rows := [][]string{{"coefficient"}}
	for a := range strings.SplitSeq(text, ",") {
		rows = append(rows, []string{strings.TrimSpace(a)})
	}
	return fromRows(rows, "--coefficients")
}

func fromRows(rows [][]string, name string) (*List, error) {
	if len(rows) < 2 {
		return nil, fmt.Errorf("%w: %s: there are no jobs", permuto.ErrInput, name)
	}
	l := &List{}
	for i, row := range rows[1:] {
		job := permuto.Job{Base: 1}
		for c, text := range row {
			x, _, err := num.ParseInput(text)
			switch headerKey(rows[0][c]) {
			case "base":
				job.Base = x
			case "rate":
				job.Rate = x
			case "weight":
				job.Weight = &x
			case "coefficient":
				if l.Problem.Start, l.Problem.CountStart = 1, true; err == nil {
					job.Rate, _, err = num.RateOf(num.DecOf(x))
				}
			case "id":
				job.ID, err = text, nil
			default:
				err = nil
			}
			if err != nil {
				return nil, fmt.Errorf("%w: %s:%d: column %q: %q %v", permuto.ErrInput, name, i+2, rows[0][c], text, err)
			}
		}
		l.Problem.Jobs = append(l.Problem.Jobs, job)
	}
	return l, nil
}
