// Package yosys has Yosys elaborate a design, and no more: its later passes
// pick values for x, and depart from a simulator in other ways.
//
// Yosys never sees a user's path. It runs in a scratch folder, on files with
// names of our choosing, so no file name can become a command.
package yosys

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/design/verilog/source"
	"github.com/lecast/lecast/internal/system/process"
)

const script = `read_verilog %s -nopp -noblackbox design.v
tee -q -o modules ls
hierarchy -check %s
write_rtlil design.il
`

// plainName is all of a user's text that reaches the script. It cannot end a
// command or start an option.
var plainName = regexp.MustCompile(`\A[A-Za-z_][A-Za-z0-9_$]*\z`)

// Program returns the path of Yosys.
func Program() (string, error) {
	program, err := exec.LookPath("yosys")
	if err != nil {
		return "", errors.New("reading Verilog needs Yosys on PATH; install it (apt install yosys, brew install yosys), or convert the file to AIGER or BLIF")
	}
	return program, nil
}

// Elaborate returns module top and those under it, with notices that lack their
// subject. top may be empty if one module uses all the others.
func Elaborate(ctx context.Context, design *source.Rewritten, top string) (*rtlil.Design, []string, error) {
	r, topOption := run{Rewritten: design}, "-auto-top"
	if top != "" {
		if !plainName.MatchString(top) {
			return nil, nil, r.errorf("top must be a plain Verilog name of letters, digits, _ and $, not %q", top)
		}
		topOption = "-top " + top
	}
	err := r.prepare()
	defer os.RemoveAll(r.folder)
	if err != nil {
		return nil, nil, r.errorf("%w", err)
	}
	log, err := r.yosys(ctx, fmt.Sprintf(script, "-sv", topOption))
	if err != nil && strings.Contains(log, "syntax error") {
		// Older Verilog may use SystemVerilog's keywords as names.
		if oldLog, oldErr := r.yosys(ctx, fmt.Sprintf(script, "", topOption)); !strings.Contains(oldLog, "syntax error") {
			log, err = oldLog, oldErr
		}
	}
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case err != nil:
		return nil, nil, r.failure(log, err)
	}
	elaborated, err := r.result(top == "")
	return elaborated, r.warnings(log), err
}

// run is one elaboration, in its scratch folder.
type run struct {
	*source.Rewritten
	program, folder string
}

func (r *run) errorf(format string, args ...any) error { return r.Place(0).Errorf(format, args...) }

func (r *run) prepare() (err error) {
	if r.program, err = Program(); err != nil {
		return err
	}
	if r.folder, err = os.MkdirTemp("", "lecast-yosys-"); err != nil {
		return err
	}
	for _, data := range r.Data {
		if !data.Missing {
			err = errors.Join(err, r.write(data.Name, data.Text))
		}
	}
	// Without the mark that its preprocessor would add, Yosys counts some lines from 0.
	return errors.Join(err, r.write("design.v", append([]byte("`file_push \"design.v\"\n"), r.Text...)))
}

func (r *run) write(name string, text []byte) error {
	return os.WriteFile(filepath.Join(r.folder, name), text, 0o600)
}

func (r *run) read(name string) ([]byte, error) { return os.ReadFile(filepath.Join(r.folder, name)) }

// yosys runs a script and returns its warnings and errors.
func (r *run) yosys(ctx context.Context, script string) (string, error) {
	if err := r.write("script", []byte(script)); err != nil {
		return "", err
	}
	command := exec.CommandContext(ctx, r.program, "-q", "-s", "script")
	// Yosys may be behind a wrapper, so its whole group is ended.
	command.Dir, command.WaitDelay, command.SysProcAttr = r.folder, time.Second, process.Child()
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	// On Linux it dies with the thread that started it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	log, err := command.CombinedOutput()
	return string(log), err
}

func (r *run) result(topIsGuessed bool) (*rtlil.Design, error) {
	text, err := r.read("design.il")
	if err != nil {
		return nil, r.errorf("Yosys did not write its results: %w", err)
	}
	design, err := rtlil.Parse(text)
	if err != nil {
		return nil, r.errorf("this version of Yosys writes what lecast cannot read: %w", err)
	}
	modules := r.modules()
	switch {
	case design.Top == nil:
		return nil, r.errorf("the file has no module")
	case design.LosesZ && r.FloatingConstant != nil:
		return nil, r.FloatingConstant.Errorf("this Yosys turns a parameter of z into x; write the z where it is used, or install Yosys 0.26 or later")
	case topIsGuessed && slices.ContainsFunc(modules, func(name string) bool { return !design.Uses(name) }):
		return nil, r.errorf("no module uses all the others; set top to one of %s", abridge(modules))
	}
	return design, nil
}

var listedModule = regexp.MustCompile(`(?m)^  (?:\$abstract)?\\?(\S+)`)

// modules lists all that the file has.
func (r *run) modules() (names []string) {
	listing, _ := r.read("modules") // there is none after a syntax error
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
