package yosys

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// script only folds constants and drops dead logic, since Yosys's other
// optimisations pick a value for x. Even that merges nets with two drivers, so
// the check for those comes first, on a copy in which each assignment is a
// buffer and counts as a driver. Mapping to gates also picks values, so each
// x and z first becomes a cell, whose removal leaves a net with no driver.
const script = `read_verilog %s -noblackbox source0.v
tee -q -o modules ls
hierarchy -check %s
tee -q -o used ls
proc -noopt
flatten
design -save flat
insbuf
check
design -load flat
opt_expr -keepdc
opt_clean
memory_collect
memory_map
tee -q -o dividers select -list t:$div t:$mod t:$divfloor t:$modfloor
setundef -anyseq
techmap -map shiftx.v
techmap
delete t:$anyseq
opt_clean
async2sync t:$_DFF_???_
dffunmap
techmap
delete t:$print
write_blif -undef - $undefined circuit.blif
`

//go:embed shiftx.v
var shiftRule []byte

// plainName is all of a user's text that reaches the script. It cannot end a
// command or start an option.
var plainName = regexp.MustCompile(`\A[A-Za-z_][A-Za-z0-9_$]*\z`)

func (d *Design) program() (string, error) {
	program, err := exec.LookPath("yosys")
	if err != nil {
		return "", d.errorf("reading Verilog needs Yosys on PATH; install it (apt install yosys, brew install yosys), or convert the file to AIGER or BLIF")
	}
	return program, nil
}

func (d *Design) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", d.files[0].path, fmt.Errorf(format, args...))
}

// BLIF returns module top, flattened to gates and flip-flops, with notices that
// lack their subject. top may be empty if one module uses all the others.
func (d *Design) BLIF(ctx context.Context, top string) ([]byte, []string, error) {
	topOption := "-auto-top"
	if top != "" {
		if !plainName.MatchString(top) {
			return nil, nil, d.errorf("top must be a plain Verilog name of letters, digits, _ and $, not %q", top)
		}
		topOption = "-top " + top
	}
	program, err := d.program()
	if err != nil {
		return nil, nil, err
	}
	folder, err := os.MkdirTemp("", "lecast-yosys-")
	if err != nil {
		return nil, nil, d.errorf("%w", err)
	}
	defer os.RemoveAll(folder)
	run := run{Design: d, program: program, folder: folder}
	if err := run.stageFiles(); err != nil {
		return nil, nil, d.errorf("%w", err)
	}
	log, err := run.yosys(ctx, fmt.Sprintf(script, "-sv", topOption))
	if err != nil && strings.Contains(log, "syntax error") {
		// Older Verilog may use SystemVerilog's keywords as names.
		if oldLog, oldErr := run.yosys(ctx, fmt.Sprintf(script, "", topOption)); !strings.Contains(oldLog, "syntax error") {
			log, err = oldLog, oldErr
		}
	}
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case err != nil:
		return nil, nil, run.failure(log, err)
	}
	return run.results(log, top == "")
}

// run is one conversion, in its scratch folder.
type run struct {
	*Design
	program, folder string
}

func (r run) stageFiles() error {
	err := os.WriteFile(filepath.Join(r.folder, "shiftx.v"), shiftRule, 0o600)
	for i, file := range r.files {
		if !file.missing && err == nil {
			err = os.WriteFile(filepath.Join(r.folder, stagedName(i)), file.text, 0o600)
		}
	}
	return err
}

// yosys runs a script and returns its warnings and errors.
func (r run) yosys(ctx context.Context, script string) (string, error) {
	if err := os.WriteFile(filepath.Join(r.folder, "script"), []byte(script), 0o600); err != nil {
		return "", err
	}
	command := exec.CommandContext(ctx, r.program, "-q", "-E", "opened", "-s", "script")
	command.Dir, command.WaitDelay = r.folder, time.Second
	log, err := command.CombinedOutput()
	return string(log), err
}

func (r run) read(name string) ([]byte, error) { return os.ReadFile(filepath.Join(r.folder, name)) }

func (r run) results(log string, topIsGuessed bool) ([]byte, []string, error) {
	if conflict := conflictWarning.FindStringSubmatch(log); conflict != nil {
		return nil, nil, r.errorf("net %q has two drivers", strings.ReplaceAll(conflict[1], " ", ""))
	}
	blif, blifErr := r.read("circuit.blif")
	opened, openedErr := r.read("opened")
	all, allErr := r.read("modules")
	used, usedErr := r.read("used")
	dividers, dividersErr := r.read("dividers")
	if err := errors.Join(blifErr, openedErr, allErr, usedErr, dividersErr); err != nil {
		return nil, nil, r.errorf("Yosys did not write its results: %w", err)
	}
	// Macros can build a reference that Gather does not see. Only an absolute
	// path or one with .. can then lead anywhere.
	for _, path := range dependency.FindAllString(string(opened), -1) {
		if strings.Contains(path, "/") && !strings.HasSuffix(path, "/techmap.v") {
			return nil, nil, r.errorf("a macro makes Yosys read %s; write the `include or $readmem out, so that changes to that file can be noticed", path)
		}
	}
	modules, usedModules := moduleNames(all), moduleNames(used)
	switch {
	case len(modules) == 0:
		return nil, nil, r.errorf("the file has no module")
	case topIsGuessed && slices.ContainsFunc(modules, func(name string) bool { return !slices.Contains(usedModules, name) }):
		return nil, nil, r.errorf("no module uses all the others; set top to one of %s", abridge(modules))
	}
	notices := r.warnings(log)
	if len(bytes.TrimSpace(dividers)) > 0 {
		notices = append(notices, "divides; a division by zero is x in Verilog, and is compared as whatever Yosys's divider gives")
	}
	return blif, notices, nil
}

var (
	conflictWarning = regexp.MustCompile(`multiple conflicting drivers for [^.]*\.\\?(.*):\n`)
	dependency      = regexp.MustCompile(`(?:\\.|\S)+`)
	// A module with parameters is listed as $paramod\NAME\… or $paramod$HASH\NAME.
	listedModule = regexp.MustCompile(`(?m)^  (?:\$paramod[^\\\s]*\\)?([^\\\s]+)`)
	stagedFile   = regexp.MustCompile(`source(\d+)\.v`)
)

func moduleNames(listing []byte) []string {
	var names []string
	for _, match := range listedModule.FindAllSubmatch(listing, -1) {
		names = append(names, string(match[1]))
	}
	return names
}

func abridge(names []string) string {
	const most = 8
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// UserPaths puts the user's paths in the place of staged names in a message.
func (d *Design) UserPaths(message string) string {
	return stagedFile.ReplaceAllStringFunc(message, func(name string) string {
		if i, err := strconv.Atoi(stagedFile.FindStringSubmatch(name)[1]); err == nil && i < len(d.files) {
			return d.files[i].path
		}
		return name
	})
}

// failure reports Yosys's error, which may start with a file and a line.
func (r run) failure(log string, exit error) error {
	for line := range strings.Lines(log) {
		place, cause, found := strings.Cut(strings.TrimSpace(line), "ERROR: ")
		if !found {
			continue
		}
		if listing, err := r.read("modules"); err == nil && strings.HasSuffix(cause, "' not found!") {
			cause += " Set top to one of " + abridge(moduleNames(listing))
		}
		if !stagedFile.MatchString(place) {
			place = stagedName(0) + ": "
		}
		return errors.New(r.UserPaths(place + "Yosys: " + cause))
	}
	return r.errorf("Yosys failed: %w: %s", exit, strings.TrimSpace(log[max(0, len(log)-400):]))
}

// warnings passes on the first few of Yosys's. Those about loops and undriven
// wires are left out: they count logic that no output reads, and the BLIF reader judges both.
func (r run) warnings(log string) []string {
	const most = 5
	var notices []string
	for line := range strings.Lines(log) {
		line, isWarning := strings.TrimSpace(line), strings.Contains(line, "Warning: ")
		if !isWarning || strings.Contains(line, "has no driver") || strings.Contains(line, "found logic loop") {
			continue
		}
		if len(notices) == most {
			return append(notices, "draws more warnings from Yosys than are shown")
		}
		line = strings.NewReplacer("Warning: ", "", stagedName(0)+":", "line ").Replace(line)
		notices = append(notices, "draws a warning from Yosys: "+stagedFile.ReplaceAllString(line, "included file $1"))
	}
	return notices
}
