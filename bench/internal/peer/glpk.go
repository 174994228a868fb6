package peer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/permuto-solver/permuto/internal/gen"
)

// GLPK returns a Solver that runs glpsol with its default settings, and the version
// that glpsol gives. An error says why it cannot run. Its times are those of the
// whole process.
func GLPK() (solver Solver, build string, err error) {
	out, err := exec.Command("glpsol", "--version").Output()
	if err != nil {
		return nil, "", errors.New("glpsol does not run; Debian has it in glpk-utils")
	}
	build, _, _ = strings.Cut(string(out), "\n")
	return solveByGLPK, strings.TrimSpace(build) + ", native", nil
}

func solveByGLPK(ctx context.Context, jobs []gen.Job) (Answer, error) {
	dir, err := os.MkdirTemp("", "permuto-glpk")
	if err != nil {
		return Answer{}, err
	}
	defer os.RemoveAll(dir)
	model, solution := filepath.Join(dir, "model.lp"), filepath.Join(dir, "solution.txt")
	if err := os.WriteFile(model, modelOf(jobs), 0o600); err != nil {
		return Answer{}, err
	}

	began := time.Now()
	out, err := exec.CommandContext(ctx, "glpsol", "--lp", model, "--write", solution).CombinedOutput()
	elapsed := time.Since(began)
	if ctx.Err() != nil {
		return Answer{}, ctx.Err()
	}
	if err != nil {
		return Answer{}, fmt.Errorf("glpsol: %w: %s", err, out)
	}
	text, err := os.ReadFile(solution)
	if err != nil {
		return Answer{}, err
	}
	columns, err := glpkColumns(string(text))
	if err != nil {
		return Answer{}, err
	}
	order, err := orderOf(columns, len(jobs))
	return Answer{order, elapsed}, err
}

// glpkColumns reads a solution file. It has one line "s mip ROWS COLUMNS STATUS COST",
// where the status o means optimal, and then "j COLUMN VALUE" for each column in turn.
func glpkColumns(solution string) ([]float64, error) {
	var columns []float64
	for line := range strings.Lines(solution) {
		switch f := strings.Fields(line); {
		case len(f) == 6 && f[0] == "s" && f[4] != "o":
			return nil, ErrUnproven
		case len(f) == 3 && f[0] == "j":
			x, err := strconv.ParseFloat(f[2], 64)
			if err != nil {
				return nil, fmt.Errorf("glpsol's solution: %w", err)
			}
			columns = append(columns, x)
		}
	}
	return columns, nil
}
