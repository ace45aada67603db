package source

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/internal/system/textfile"
)

// Survey is what one pass over a design's files has found.
type Survey struct {
	// Units are in the order of the text.
	Units []*Unit
	// Shared says that the design's own files have code outside their modules.
	Shared bool

	input      Input
	simulating bool
	files      []file
	outside    Unit
	// data has the path of each $readmem.
	data []string
}

func (s *Survey) preprocessor(sink func(*Unit, []Token)) *preprocessor {
	return &preprocessor{
		Design: &Design{files: slices.Clone(s.files)}, Input: s.input, simulating: s.simulating, room: maxExpansion,
		splitter: splitter{sink: sink, outside: Unit{Uses: map[string]bool{}}},
	}
}

func (p *preprocessor) readAll(ctx context.Context) error {
	p.resetMacros()
	for _, f := range p.Libraries {
		if err := p.read(ctx, f, "a library"); err != nil {
			return err
		}
	}
	p.resetMacros()
	for _, f := range p.Files {
		if err := p.read(ctx, f, describe("", f.Path)); err != nil {
			return err
		}
	}
	return nil
}

// Scan preprocesses a design. It asks reader, which may be nil, for a function to
// give each unit's statements to. With simulating, it keeps the code that synthesis leaves out.
func Scan(ctx context.Context, in Input, simulating bool, reader func(*Unit) func([]Token)) (*Survey, error) {
	s := &Survey{input: in, simulating: simulating, files: []file{{path: in.Path}}}
	var p *preprocessor
	var read func([]Token)
	p = s.preprocessor(func(u *Unit, statement []Token) {
		for i, t := range statement {
			if t.class == quoted && i >= 2 && strings.HasPrefix(statement[i-2].text, "$readmem") {
				s.data = append(s.data, p.resolve(t.position, strings.Trim(t.text, `"`)))
			}
		}
		if u == nil {
			s.Shared = s.Shared || !p.library && slices.ContainsFunc(statement, isCode)
			p.outside.noteUses(statement)
			return
		}
		if u.number == len(s.Units) {
			if s.Units = append(s.Units, u); reader != nil {
				read = reader(u)
			}
		}
		if u.noteUses(statement); read != nil {
			read(statement)
		}
	})
	err := p.readAll(ctx)
	if err == nil {
		err = s.searchFolders(ctx, p)
	}
	s.files, s.outside = p.files, p.outside
	return s, err
}

// searchFolders reads the file of each module that is used and not yet defined.
func (s *Survey) searchFolders(ctx context.Context, p *preprocessor) error {
	known, listed := map[string]bool{}, 0
	for i := 0; i < len(s.Units) && len(s.input.Folders) > 0; i++ {
		for _, name := range slices.Sorted(maps.Keys(s.Units[i].Uses)) {
			for ; listed < len(s.Units); listed++ {
				known[s.Units[listed].Name] = true
			}
			if known[name] || strings.ContainsRune(name, filepath.Separator) {
				continue
			}
			known[name] = true
			f, err := s.input.find(name)
			if err == nil && f.Path != "" {
				s.input.Files = append(slices.Clip(s.input.Files), f)
				err = p.read(ctx, f, describe("", f.Path))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (in Input) find(module string) (File, error) {
	for _, folder := range in.Folders {
		for _, extension := range in.Extensions {
			path := folder + string(filepath.Separator) + module + extension
			if text, err := textfile.Read(path, MaxFileSize); !errors.Is(err, fs.ErrNotExist) {
				return File{path, string(text), true}, err
			}
		}
	}
	return File{}, nil
}

// Outside returns the names that the text between the units uses, as [Unit.Uses] has them.
func (s *Survey) Outside() map[string]bool { return s.outside.Uses }

// Initials counts the initial blocks of some units.
func Initials(units []*Unit) (count int) {
	for _, u := range units {
		count += u.initials
	}
	return count
}

// Assumptions says what code of some units was left out. They lack their subject.
func (s *Survey) Assumptions(units []*Unit) (assumptions []miter.Assumption) {
	seen := map[string]bool{}
	for _, u := range append([]*Unit{&s.outside}, units...) {
		for _, o := range u.omissions {
			if !seen[o.text] {
				seen[o.text], assumptions = true, append(assumptions, miter.Ignore.Assume("%s (first on %s)", o.text, o.first.Words()))
			}
		}
	}
	return assumptions
}

// Places returns an empty text that knows the place of each [Token.Line].
func (s *Survey) Places() *Rewritten { return &Rewritten{Design: &Design{files: s.files}} }

var harmless = lazy.Regexp("^`(timescale|default_nettype|celldefine|endcelldefine|resetall)\\b")

// isInert reports whether a text can neither name another file, nor change which one a later text names.
func isInert(f File) bool {
	for rest, found := f.Text, true; found; {
		at := strings.IndexByte(rest, '`')
		if found = at >= 0; found && !harmless().MatchString(rest[at:min(len(rest), at+20)]) {
			return false
		}
		rest = rest[at+1:]
	}
	return !strings.Contains(f.Text, "$readmem")
}

// Sources lists the further files whose bytes, or whose absence, decide a design.
func Sources(ctx context.Context, in Input) (paths []string, err error) {
	if len(in.Folders) == 0 {
		in.Libraries, in.Files = slices.DeleteFunc(slices.Clone(in.Libraries), isInert), slices.DeleteFunc(slices.Clone(in.Files), isInert)
	}
	given := map[string]bool{}
	for _, f := range slices.Concat(in.Libraries, in.Files) {
		given[f.Path] = true
	}
	for _, simulating := range []bool{false, true} {
		s, err := Scan(ctx, in, simulating, nil)
		if err != nil && !simulating {
			return nil, err
		}
		for _, f := range s.files[1:] {
			if !given[f.path] {
				paths = append(paths, f.path)
			}
		}
		if paths = append(paths, s.data...); len(s.Assumptions(s.Units)) == 0 {
			break
		}
	}
	return paths, ctx.Err()
}
