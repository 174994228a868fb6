// Bench measures permuto against its speed targets and its peers, and writes
// docs/performance.md from that one run. Run it anywhere in the repository:
//
//	go run ./bench                       the whole page, in under 25 minutes
//	go run ./bench -quick                smaller lists and limits, printed
//	go run ./bench -only common,mixed    those sections, printed
//
// It skips a peer that is absent, and says so on the page. To have them all:
//
//	apt-get install glpk-utils
//	npm install --prefix bench/highs
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A scale is how much a run takes on.
type scale struct {
	largest    int           // jobs in the longest list
	seeds      int           // lists of each kind, where a table takes several
	peerLimit  time.Duration // for one attempt by a peer
	proofLimit time.Duration // for one attempt at the largest exact proof
	budget     time.Duration // for the whole run; the last two sections fit themselves into what is left
}

var (
	fullScale  = scale{1_000_000, 5, 10 * time.Second, time.Minute, 24 * time.Minute}
	quickScale = scale{100_000, 1, time.Second, 3 * time.Second, 4 * time.Minute}
)

// A bench is what all sections of a run share.
type bench struct {
	scale
	y        time.Duration // the unit of the targets
	memory   int64         // bytes for the states of a peer
	root     string        // the module's folder
	scratch  string        // a folder that is removed after the run
	deadline time.Time
}

// A topic is a section that can be run.
type topic struct {
	name, title string
	run         func(*bench, *section) error
}

// The topics that can use any amount of time come last.
var topics = []topic{
	{"common", "Common-base lists", (*bench).commonBase},
	{"gaps", "Time and memory against the gap", (*bench).gaps},
	{"rules", "Sorting rules", (*bench).rules},
	{"reading", "Reading files", (*bench).reading},
	{"command", "The whole command", (*bench).command},
	{"limits", "Stopping on time", (*bench).limits},
	{"peers", "Peers", (*bench).peers},
	{"exact", "Exact optima", (*bench).exact},
	{"mixed", "Mixed lists", (*bench).mixed},
	{"reach", "The largest exact optima", (*bench).reach},
}

func main() {
	log.SetFlags(log.Ltime)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	quick := flag.Bool("quick", false, "use smaller lists and limits, and print the page")
	only := flag.String("only", "", "print only these `sections`, with commas between: "+topicNames())
	output := flag.String("o", "", "write the page to this `file`")
	budget := flag.Duration("budget", 0, "the `time` for the run, which mixed and reach fit into (default 24m, or 4m if quick)")
	memory := flag.Int64("memory", 1024, "`MiB` for the states of the subset DP and of the paper's DP and FPTAS")
	flag.Parse()
	if flag.NArg() > 0 || *memory <= 0 || *budget < 0 {
		return errors.New("bench takes only flags, with positive numbers; see -help")
	}
	chosen, err := chooseTopics(*only)
	if err != nil {
		return err
	}

	b := &bench{scale: fullScale, memory: *memory << 20}
	if *quick {
		b.scale = quickScale
	}
	if *budget > 0 {
		b.budget = *budget
	}
	if b.root, err = moduleRoot(); err != nil {
		return err
	}
	if *output == "" && !*quick && *only == "" {
		*output = filepath.Join(b.root, "docs", "performance.md")
	}
	text, err := b.page(chosen, *quick)
	if err != nil {
		return err
	}
	if *output != "" {
		if err = os.WriteFile(*output, []byte(text), 0o644); err == nil {
			log.Print("wrote ", *output)
			return nil
		}
	}
	_, printErr := fmt.Print(text) // also the last resort for a page that could not be saved
	return errors.Join(err, printErr)
}

func topicNames() string {
	var names []string
	for _, t := range topics {
		names = append(names, t.name)
	}
	return strings.Join(names, ", ")
}

// chooseTopics returns the named topics in the order of the page, and all for "".
func chooseTopics(list string) ([]topic, error) {
	if list == "" {
		return topics, nil
	}
	names := strings.Split(list, ",")
	for _, name := range names {
		if !slices.ContainsFunc(topics, func(t topic) bool { return t.name == name }) {
			return nil, fmt.Errorf("there is no section %q; choose from %s", name, topicNames())
		}
	}
	return slices.DeleteFunc(slices.Clone(topics), func(t topic) bool { return !slices.Contains(names, t.name) }), nil
}

func moduleRoot() (string, error) {
	out, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/permuto-solver/permuto").Output()
	if err != nil {
		return "", fmt.Errorf("bench must run inside permuto's repository: %w", err)
	}
	return strings.TrimSpace(string(out)), nil
}
