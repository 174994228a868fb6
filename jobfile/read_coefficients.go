package jobfile

import (
	"errors"
	"strings"

	"github.com/permuto-solver/permuto"
)

// ReadCoefficients reads the paper's problem (P) from a list such as "2,5,6,6,7",
// which may stand in brackets. Commas or spaces separate numbers with decimal
// points. Semicolons separate numbers with either mark, as in "1,5; 2,25".
// Errors wrap [permuto.ErrInput].
func ReadCoefficients(text string) (*List, error) {
	p := place{file: "--coefficients"}
	text = trim(text)
	for _, pair := range []string{"()", "[]", "{}"} {
		if len(text) >= 2 && text[0] == pair[0] && text[len(text)-1] == pair[1] {
			text = trim(text[1 : len(text)-1])
		}
	}
	items := strings.Fields(text)
	if strings.Contains(text, ";") {
		items = strings.Split(strings.TrimSuffix(text, ";"), ";")
	} else if strings.Contains(text, ",") {
		items = strings.Split(strings.TrimSuffix(text, ","), ",")
	}
	if len(items) == 0 {
		return nil, p.errorf("there are no jobs; give a list such as 2,5,6,6,7")
	} else if len(items) > permuto.MaxJobs {
		return nil, tooManyJobs(p)
	}

	var f faults
	jobs := make([]permuto.Job, len(items))
	for i, item := range items {
		rate, err := rateOfItem(trim(item))
		if err != nil {
			f.addf(p, "coefficient %d: %s %v", i+1, quote(trim(item)), err)
		}
		if jobs[i].Base, jobs[i].Rate = 1, rate.value; rate.long != "" {
			jobs[i].Digits = &permuto.Digits{Rate: rate.long}
		}
	}
	if err := joinFaults(f); err != nil {
		return nil, err
	}
	return &List{Problem: permuto.Problem{Jobs: jobs, Start: 1, CountStart: true}}, nil
}

func rateOfItem(item string) (input, error) {
	var n numeral
	switch err := n.parse(item); {
	case item == "":
		return input{}, errors.New("is empty; write a number, or remove a separator")
	case err != nil:
		return input{}, err
	case n.unit != noUnit || skipDigits(n.whole, 0) < len(n.whole):
		return input{}, errNotNumber
	}
	return n.lessOne()
}
