package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

const method = `# Performance

` + "`go run ./bench` writes this page from a single run; `go doc ./bench`" + ` has its options.

Y is the time that ` + "`slices.Sort`" + ` takes on a million random float64 values in the same run, so
figures in Y carry over roughly to other machines. Unless a section says otherwise, a time is that of
` + "`permuto.Solve`" + ` on a list in memory, without the schedule. A short run is done three times, and the
median counts. Memory is the most that the Go heap grew during the call, garbage included, sampled
each millisecond. The lists are made up: ` + "`permuto gen --help`" + ` has the families, and seeds count from 1.
`

// page runs the topics and returns the whole page.
func (b *bench) page(chosen []topic, quick bool) (string, error) {
	began := time.Now()
	revision := b.revision()
	var err error
	if b.scratch, err = os.MkdirTemp("", "permuto-bench"); err != nil {
		return "", err
	}
	defer os.RemoveAll(b.scratch)
	b.deadline, b.y = began.Add(b.budget), measureY()

	var body section
	for _, t := range chosen {
		log.Print("running ", t.name)
		body.say("## %s", t.title)
		if err := t.run(b, &body); err != nil {
			return "", fmt.Errorf("%s: %w", t.name, err)
		}
	}

	var head section
	if quick {
		head.say("**This is a quick run, with smaller lists and shorter limits than the targets are meant for.**")
	}
	head.table(row{"Command", "Machine", "Go", "Commit", "Date", "Length of the run", "Y"}, row{
		"`" + strings.Join(append([]string{"go run ./bench"}, os.Args[1:]...), " ") + "`",
		machine(), runtime.Version(), revision, began.Format(time.DateOnly),
		time.Since(began).Round(time.Second).String(), clock(b.y),
	})
	if len(body.targets) > 0 {
		head.say("## Targets")
		head.table(row{"Target", "Result", "Cases that meet it", "Cases that miss it"}, targetRows(body.targets)...)
	}
	return method + head.text.String() + body.text.String(), nil
}

func machine() string {
	text := fmt.Sprintf("%s/%s, %d cores", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0))
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux names the processor here
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(name) + ", " + text
		}
	}
	return text
}

func (b *bench) revision() string {
	out, err := exec.Command("git", "-C", b.root, "describe", "--always", "--dirty").Output()
	if err != nil {
		return "unknown"
	}
	return strings.TrimSpace(string(out))
}
