package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lecast/lecast/internal/system/process"
)

type verdict string

const (
	equivalent verdict = "equivalent"
	different  verdict = "different"
	refused    verdict = "error"
	undecided  verdict = "undecided"
	// unknown is what a pair that no one has decided is expected to be.
	unknown verdict = "unknown"
)

// outcome is one program's result on one pair.
type outcome struct {
	verdict   verdict
	wall, cpu time.Duration
	megabytes float64
}

func (o outcome) wrong(p pair) bool {
	return o.verdict != undecided && o.verdict != p.expected && !o.decides(p)
}

func (o outcome) decides(p pair) bool {
	return (o.verdict == equivalent || o.verdict == different) && (o.verdict == p.expected || p.expected == unknown)
}

// contestant is a column of the table. Its time is that of the best of its commands.
type contestant struct {
	name     string
	commands func(pair) [][]string
	judge    func(code int, output string) verdict
	// handicapped limits it to lecast's own time, since only a better one matters.
	handicapped bool
}

type bench struct {
	// abc is empty if there is none.
	dir, lecast, abc string
	limit            time.Duration
	runs             int
}

// contestants returns lecast, then each peer that is on PATH.
func (b *bench) contestants(peers []string) ([]contestant, error) {
	all := []contestant{{name: "lecast", commands: b.check(nil), judge: byExit(equivalent, different, refused)}}
	for _, name := range peers {
		_, absent := exec.LookPath(name)
		switch {
		case name == "fixed":
			all = append(all, contestant{"best fixed setting", b.check(fixedSettings()...), all[0].judge, true})
		case !slices.Contains([]string{"cadical", "kissat", "abc"}, name):
			return nil, fmt.Errorf("unknown peer %q; the peers are cadical, kissat, abc and fixed", name)
		case name == "abc" && b.abc != "":
			fmt.Fprintf(os.Stderr, "bench: ABC is %s\n", b.abc)
			all = append(all, contestant{name: "ABC", commands: abcCommands(b.abc), judge: judgeABC})
		case absent != nil:
			fmt.Fprintf(os.Stderr, "bench: %s is not on PATH\n", name)
		default:
			all = append(all, contestant{name: name, commands: satCommands(name), judge: judgeSAT})
		}
	}
	return all, nil
}

func fixedSettings() (settings [][]string) {
	for _, scope := range []string{"none", "miter"} {
		settings = append(settings,
			[]string{"reduce.scope=" + scope, "solve.solver=sim", "partition.kind=inputs"},
			[]string{"reduce.scope=" + scope, "solve.solver=cadical", "partition.kind=none"})
	}
	return settings
}

// check has a command for each list of settings. Each starts from an empty cache.
func (b *bench) check(settings ...[]string) func(pair) [][]string {
	return func(p pair) (commands [][]string) {
		for _, list := range settings {
			command := slices.Concat([]string{b.lecast, "check", "--out", "cold", "--ports", p.ports}, p.files)
			for _, setting := range list {
				command = append(command, "--set", setting)
			}
			commands = append(commands, command)
		}
		return commands
	}
}

func satCommands(program string) func(pair) [][]string {
	return func(p pair) [][]string {
		if strings.HasSuffix(p.files[0], ".cnf") {
			return [][]string{{program, "-q", p.files[0]}}
		}
		return [][]string{{program, "-q", "encode/miter.cnf"}}
	}
}

func byExit(verdicts ...verdict) func(int, string) verdict {
	return func(code int, _ string) verdict {
		if code < 0 || code >= len(verdicts) {
			return undecided
		}
		return verdicts[code]
	}
}

func judgeSAT(code int, _ string) verdict {
	switch code {
	case 10:
		return different
	case 20:
		return equivalent
	}
	return undecided
}

// race runs each contestant on a pair. The peers skip one that lecast refuses.
func (b *bench) race(ctx context.Context, p pair, contestants []contestant) ([]outcome, error) {
	var row []outcome
	for i, c := range contestants {
		if i == 1 {
			if row[0].verdict == refused {
				break
			}
			if err := b.convert(ctx, p); err != nil {
				return nil, err
			}
		}
		best := outcome{verdict: undecided, wall: b.limit}
		if c.handicapped && row[0].verdict != undecided {
			best.wall = row[0].wall
		}
		for _, command := range slices.Repeat(c.commands(p), b.runs) {
			if err := os.RemoveAll(filepath.Join(b.dir, "cold")); err != nil {
				return nil, err
			}
			if o := b.time(ctx, command, c.judge, best.wall); o.verdict != undecided {
				best = o
			}
		}
		row = append(row, best)
	}
	return row, ctx.Err()
}

// convert writes the pair, gate for gate, as the files that the peers read. It is not timed.
func (b *bench) convert(ctx context.Context, p pair) error {
	for _, stage := range [][]string{append([]string{"parse"}, p.files...), {"reduce"}, {"encode"}} {
		args := slices.Concat(stage, []string{"--out", ".", "--ports", p.ports, "--set", "reduce.scope=none", "--set", "reduce.aiger=true"})
		command := exec.CommandContext(ctx, b.lecast, args...)
		command.Dir = b.dir
		if output, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("%w: %s", err, output)
		}
	}
	if len(p.files) == 2 && strings.HasSuffix(p.files[1], ".blif") && b.abc != "" {
		// ABC does better on the gates that it builds for a BLIF file itself.
		return b.transform(ctx, p.files[1], "strash", filepath.Join(b.dir, "reduce", "right.aig"))
	}
	return nil
}

func (b *bench) time(ctx context.Context, args []string, judge func(int, string) verdict, limit time.Duration) outcome {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	command := exec.CommandContext(ctx, args[0], args[1:]...)
	command.Dir, command.WaitDelay = b.dir, time.Second
	start := time.Now()
	output, _ := command.CombinedOutput() // the exit code and the text are the result
	state := command.ProcessState
	if ctx.Err() != nil || state == nil {
		return outcome{verdict: undecided}
	}
	wall, usage := time.Since(start), process.Ended(state)
	return outcome{judge(state.ExitCode(), string(output)), wall, usage.CPU, float64(usage.Memory) / 1e6}
}
