package peer

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/permuto-solver/permuto/internal/deadline"
	"github.com/permuto-solver/permuto/internal/gen"
)

// nodeGrace is how long past a deadline Node.js may run, since HiGHS is not charged
// for the time that it takes to load.
const nodeGrace = 3 * time.Second

// HiGHS returns a Solver that runs solve.mjs in dir, and the version of HiGHS that
// the script loads. An error says why it cannot run. Its times are those of the call
// to HiGHS, which is asked for a gap of 0.
func HiGHS(dir string) (solver Solver, build string, err error) {
	script := filepath.Join(dir, "solve.mjs")
	out, err := exec.Command("node", script, "--version").Output()
	if err != nil {
		return nil, "", errors.New("it needs Node.js and `npm install --prefix bench/highs`")
	}
	solver = func(ctx context.Context, jobs []gen.Job) (Answer, error) { return solveByHiGHS(ctx, script, jobs) }
	return solver, strings.TrimSpace(string(out)), nil
}

func solveByHiGHS(ctx context.Context, script string, jobs []gen.Job) (Answer, error) {
	args := []string{script, strconv.Itoa(len(jobs))}
	if end, ok := ctx.Deadline(); ok {
		args = append(args, fmt.Sprint(max(0, time.Until(end).Seconds())))
	}
	graced, cancel := deadline.WithGrace(ctx, nodeGrace)
	defer cancel()

	var complaints bytes.Buffer
	node := exec.CommandContext(graced, "node", args...)
	node.Stdin, node.Stderr = bytes.NewReader(modelOf(jobs)), &complaints
	out, err := node.Output()
	var reply struct {
		Optimal  bool
		Seconds  float64
		Binaries []float64
	}
	if err == nil {
		err = json.Unmarshal(out, &reply)
	}
	switch {
	case reply.Optimal:
		order, err := orderOf(reply.Binaries, len(jobs))
		return Answer{order, time.Duration(reply.Seconds * float64(time.Second))}, err
	case ctx.Err() != nil:
		return Answer{}, ctx.Err()
	case err != nil:
		return Answer{}, fmt.Errorf("HiGHS: %w: %s", err, &complaints)
	}
	return Answer{}, ErrUnproven
}
