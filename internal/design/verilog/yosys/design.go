// Package yosys turns Verilog into BLIF by running Yosys.
//
// Yosys never sees a user's path. It runs in a scratch folder, on copies with
// names of our choosing, so no file name can become a command, and the files
// that decide the result are known without running it.
package yosys

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lecast/lecast/internal/system/textfile"
)

const (
	maxDesignSize   = 1 << 30
	maxIncludeDepth = 64
)

// Design is a Verilog file, and every file that it includes or loads a memory from.
type Design struct {
	files []source
	size  int
	// references has the path behind each `include and $readmem, repeats too.
	references []string
}

type source struct {
	path string
	// text refers to other files by their staged names.
	text []byte
	// missing is no fault if `ifdef skips the reference.
	missing bool
}

func stagedName(file int) string { return fmt.Sprintf("source%d.v", file) }

// Gather follows the references of a Verilog file, given its text.
func Gather(path string, text []byte) (*Design, error) {
	d := &Design{files: []source{{path: path, text: text}}, size: len(text)}
	return d, d.scan(0, nil)
}

// Sources lists the other files whose bytes decide the design's circuit, Yosys among them.
func (d *Design) Sources() ([]string, error) {
	program, err := d.program()
	return append(slices.Clone(d.references), program), err
}

// opaqueLength returns the length of the comment, string or escaped name that starts text, or 0.
func opaqueLength(text []byte) int {
	var end int
	switch {
	case bytes.HasPrefix(text, []byte("//")):
		end = bytes.IndexByte(text, '\n')
	case bytes.HasPrefix(text, []byte("/*")):
		if end = bytes.Index(text[2:], []byte("*/")); end >= 0 {
			end += 4
		}
	case text[0] == '\\':
		end = bytes.IndexAny(text, " \t\n")
	case text[0] == '"':
		for end = 1; end < len(text) && text[end] != '"' && text[end] != '\n'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		end++
	default:
		return 0
	}
	if end < 0 || end > len(text) {
		return len(text)
	}
	return end
}

var fileArgument = regexp.MustCompile(`^(?:\s*|[bh]\s*\(\s*)"([^"\n]*)"`)

// scan stages the files that one refers to. includers are the files that led to it.
func (d *Design) scan(file int, includers []int) error {
	path, text := d.files[file].path, d.files[file].text
	var staged []byte
	copied := 0
	for at := 0; ; {
		skip := bytes.IndexFunc(text[at:], func(r rune) bool { return isForeign(r) || strings.ContainsRune("/\\\"`$", r) })
		if skip < 0 {
			break
		}
		at += skip
		refuse := func(cause error) error {
			return fmt.Errorf("%s:%d: %w", path, 1+bytes.Count(text[:at], []byte("\n")), cause)
		}
		rest := text[at:]
		if r, _ := utf8.DecodeRune(rest); isForeign(r) {
			return refuse(fmt.Errorf("character %q can only be in a comment, a string or an escaped name", r))
		}
		if bytes.HasPrefix(rest, []byte(`"DPI-C"`)) {
			return refuse(errors.New("a DPI import calls code outside the design, which cannot be compared"))
		}
		keyword := referenceKeyword(rest)
		if keyword == "" {
			at += max(1, opaqueLength(rest))
			continue
		}
		name := fileArgument.FindSubmatchIndex(rest[len(keyword):])
		if name == nil {
			return refuse(fmt.Errorf("%s needs its file's name written out in quotes, so that changes to that file can be noticed", keyword))
		}
		start, end := at+len(keyword)+name[2], at+len(keyword)+name[3]
		target, isNew, err := d.stage(d.resolve(path, string(text[start:end])))
		if err != nil {
			return refuse(err)
		}
		chain := append(slices.Clip(includers), file)
		if slices.Contains(chain, target) || len(chain) > maxIncludeDepth {
			return refuse(fmt.Errorf("%s includes itself, or the includes nest more than %d deep", d.files[target].path, maxIncludeDepth))
		}
		if isNew {
			if err := d.scan(target, chain); err != nil {
				return err
			}
		}
		staged = append(append(staged, text[copied:start]...), stagedName(target)...)
		copied, at = end, end+1
	}
	d.files[file].text = slices.Concat(staged, text[copied:])
	return nil
}

// isForeign reports whether Yosys takes r for the end of the file, and silently drops the modules after it.
func isForeign(r rune) bool { return r == 0 || r >= utf8.RuneSelf }

func referenceKeyword(text []byte) string {
	for _, keyword := range []string{"`include", "$readmem"} {
		// A macro such as `included_once is no reference.
		if rest, found := bytes.CutPrefix(text, []byte(keyword)); found && (keyword[0] == '$' || bytes.IndexAny(rest[:min(1, len(rest))], " \t\n\"`<") == 0) {
			return keyword
		}
	}
	return ""
}

// resolve looks beside the file that has the reference, and then beside the
// main file. The working folder plays no part.
func (d *Design) resolve(from, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	// Joining without cleaning keeps the meaning of .. after a symbolic link.
	beside := func(file string) string {
		folder, _ := filepath.Split(file)
		return folder + name
	}
	if _, err := os.Stat(beside(from)); err == nil {
		return beside(from)
	}
	return beside(d.files[0].path)
}

// stage returns the number of the file at path, and whether it has just been read.
func (d *Design) stage(path string) (file int, isNew bool, err error) {
	if file = slices.IndexFunc(d.files, func(s source) bool { return s.path == path }); file < 0 {
		text, err := textfile.Read(path, int64(maxDesignSize-d.size))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return 0, false, err
		}
		file, isNew, d.size = len(d.files), err == nil, d.size+len(text)
		d.files = append(d.files, source{path, text, err != nil})
	}
	if !d.files[file].missing {
		d.references = append(d.references, path)
	}
	return file, isNew, nil
}
