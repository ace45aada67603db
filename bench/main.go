// Command bench runs lecast beside CaDiCaL, Kissat and ABC, and prints a Markdown table.
//
//	go run ./bench [flags] pairs.tsv
//
// The file's columns are name, left, right ("-" for a ready miter), ports and
// expected, which may be "unknown". Programs run one at a time, and a peer that is not on PATH is left
// out. It exits 1 if lecast gives a verdict that the file does not expect.
package main

import (
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

// pair is a row of pairs.tsv.
type pair struct {
	name     string
	files    []string
	ports    string
	expected verdict
}

// options say which pairs and peers to run, and what to show.
type options struct {
	match, designs string
	peers          []string
	withMemory     bool
}

func main() {
	var b bench
	var o options
	flag.StringVar(&o.match, "match", "", "take only the pairs whose names match this `regexp`")
	peers := flag.String("peers", "cadical,kissat,abc", "the peers to run, separated by commas; \"fixed\" is the best of lecast's fixed settings")
	flag.DurationVar(&b.limit, "timeout", 2*time.Minute, "the wall time that each program gets on each pair")
	flag.IntVar(&b.runs, "runs", 1, "how often to run each command; the quickest run counts")
	flag.BoolVar(&o.withMemory, "memory", false, "give each program's peak memory too")
	flag.StringVar(&o.designs, "dc2", "", "add each AIGER file in this `folder`, with its latches cut, against ABC's dc2 of it")
	flag.Parse()
	if flag.NArg() != 1 || b.runs < 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench [flags] pairs.tsv")
		flag.PrintDefaults()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	o.peers = strings.FieldsFunc(*peers, func(r rune) bool { return r == ',' })
	b.abc = findABC()
	err := b.run(ctx, flag.Arg(0), o)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(ctx context.Context, path string, o options) error {
	wanted, err := regexp.Compile(o.match)
	if err != nil {
		return err
	}
	pairs, err := readPairs(path, wanted)
	if err != nil {
		return err
	}
	contestants, err := b.contestants(o.peers)
	if err != nil {
		return err
	}
	if b.dir, err = os.MkdirTemp("", "lecast-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	b.lecast = filepath.Join(b.dir, "lecast")
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", b.lecast, "github.com/lecast/lecast").CombinedOutput(); err != nil {
		return fmt.Errorf("building lecast: %w\n%s", err, output)
	}
	if o.designs != "" {
		more, err := b.optimisedPairs(ctx, o.designs, wanted.MatchString)
		if err != nil {
			return err
		}
		pairs = append(pairs, more...)
	}

	t := newTable(os.Stdout, contestants, o.withMemory)
	var wrong []error
	for _, p := range pairs {
		row, err := b.race(ctx, p, contestants)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		if t.add(p, row); row[0].wrong(p) {
			wrong = append(wrong, fmt.Errorf("%s: lecast says %s, and %s is expected", p.name, row[0].verdict, p.expected))
		}
	}
	t.close()
	return errors.Join(wrong...)
}

func readPairs(path string, wanted *regexp.Regexp) ([]pair, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if header := []string{"name", "left", "right", "ports", "expected"}; len(rows) == 0 || !slices.Equal(rows[0], header) {
		return nil, fmt.Errorf("%s:1: the columns must be %s", path, strings.Join(header, ", "))
	}
	base, err := filepath.Abs(filepath.Dir(path))
	var pairs []pair
	for _, row := range rows[1:] {
		p := pair{name: row[0], ports: row[3], expected: verdict(row[4])}
		for _, name := range row[1:3] {
			if filepath.IsAbs(name) {
				p.files = append(p.files, name)
			} else if name != "-" {
				p.files = append(p.files, filepath.Join(base, name))
			}
		}
		if wanted.MatchString(p.name) {
			pairs = append(pairs, p)
		}
	}
	return pairs, err
}
