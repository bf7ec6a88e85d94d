package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/peterh/liner"
	"github.com/rcimg/rcimg/internal/host"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

func newReplCommand() *cobra.Command {
	var flags scriptFlags
	cmd := &cobra.Command{
		Use:   "repl",
		Short: "Evaluate Rebol and rebcode at a prompt",
		Long: `Evaluate Rebol and rebcode at a prompt.

An open block or string continues on the next line. Tab completes a word, Ctrl-C
stops an evaluation or drops the entry, and quit or Ctrl-D leaves. Limits apply
to each entry.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			rt, err := flags.runtime(cmd, host.OSFiles{}, nil)
			if err != nil {
				return err
			}
			s := replSession{cmd: cmd, runtime: rt, limits: &flags.limits, read: pipedLines(cmd.InOrStdin())}
			if cmd.InOrStdin() == os.Stdin && term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())) {
				editor := newLineEditor(rt)
				defer editor.close()
				s.read = editor.read
				fmt.Fprintln(cmd.OutOrStdout(), "Type help for help, and quit to leave.")
			}
			return quitStatus(s.run())
		},
	}
	flags.add(cmd)
	return cmd
}

type replSession struct {
	cmd     *cobra.Command
	runtime *host.Runtime
	limits  *limitFlags
	read    func(prompt string) (string, error)
}

// run evaluates entries until the input ends or one quits.
func (s *replSession) run() error {
	var entry string
	var unfinished error
	for number := 1; s.cmd.Context().Err() == nil; {
		prompt := ">> "
		if entry != "" {
			prompt = ".. "
		}
		line, err := s.read(prompt)
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			entry, unfinished = "", nil
			continue
		case errors.Is(err, io.EOF):
			return unfinished
		case err != nil:
			return err
		}
		entry += line + "\n"
		if unfinished = s.evaluate(fmt.Sprintf("entry-%d", number), entry); unfinished == nil {
			entry, number = "", number+1
		} else if !host.Incomplete(unfinished) {
			return unfinished
		}
	}
	return s.cmd.Context().Err()
}

// evaluate shows an entry's result or error. It returns only the error of an
// entry that needs more lines, or that quits.
func (s *replSession) evaluate(name, entry string) error {
	const shown = 2000 // bytes of a result
	ctx, done := s.limits.start(s.cmd.Context())
	defer done()
	script, err := s.runtime.Load(ctx, name, []byte(entry))
	if host.Incomplete(err) {
		return err
	}
	var result value.Value
	if err == nil {
		result, err = s.runtime.Do(ctx, script.Body)
	}
	switch _, quit := errors.AsType[*host.Exit](err); {
	case quit:
		return err
	case errors.Is(err, context.Canceled):
		s.cmd.PrintErrln("interrupted")
	case err != nil:
		s.cmd.PrintErrln(err)
	case result.Kind != value.Unset && !result.Kind.IsFunction():
		fmt.Fprintln(s.cmd.OutOrStdout(), "==", mold.Clip(result, shown))
	}
	return nil
}

// pipedLines reads lines without prompting.
func pipedLines(in io.Reader) func(string) (string, error) {
	lines := bufio.NewScanner(in)
	lines.Buffer(nil, syntax.MaxSource)
	return func(string) (string, error) {
		if lines.Scan() {
			return lines.Text(), nil
		} else if lines.Err() != nil {
			return "", lines.Err()
		}
		return "", io.EOF
	}
}

// lineEditor reads from the terminal. Its history is a convenience, so it does
// without if the file cannot be used.
type lineEditor struct {
	*liner.State
	history string
}

func newLineEditor(rt *host.Runtime) *lineEditor {
	e := &lineEditor{State: liner.NewLiner()}
	e.SetCtrlCAborts(true)
	e.SetMultiLineMode(true)
	e.SetWordCompleter(func(line string, at int) (string, []string, string) { return completeWord(rt.Words(), line, at) })
	if folder, err := os.UserCacheDir(); err == nil {
		e.history = filepath.Join(folder, "rcimg", "history")
	}
	if f, err := os.Open(e.history); err == nil {
		defer f.Close()
		_, _ = e.ReadHistory(f)
	}
	return e
}

func (e *lineEditor) read(prompt string) (string, error) {
	line, err := e.Prompt(prompt)
	if strings.TrimSpace(line) != "" {
		e.AppendHistory(line)
	}
	return line, err
}

func (e *lineEditor) close() {
	defer e.Close()
	if e.history == "" || os.MkdirAll(filepath.Dir(e.history), 0o700) != nil {
		return
	}
	if f, err := os.OpenFile(e.history, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600); err == nil {
		defer f.Close()
		_, _ = e.WriteHistory(f)
	}
}

// completeWord offers the words that begin as the one before character at does.
// With no word there, Tab indents.
func completeWord(words []string, line string, at int) (head string, choices []string, tail string) {
	chars := []rune(line)
	head, tail = string(chars[:at]), string(chars[at:])
	start := strings.LastIndexAny(head, " \t[(:'") + 1
	if start == len(head) {
		return head, []string{"    "}, tail
	}
	for _, word := range words {
		if strings.HasPrefix(word, strings.ToLower(head[start:])) {
			choices = append(choices, word)
		}
	}
	return head[:start], choices, tail
}
