package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// An outcome is what a user sees of a command.
type outcome struct {
	exit           int
	stdout, stderr string
}

// mpt runs a command line with nothing on standard input.
func mpt(t *testing.T, args ...string) outcome {
	t.Helper()
	return mptWithInput(t, "", args...)
}

func mptWithInput(t *testing.T, input string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	exit := run(t.Context(), args, strings.NewReader(input), &stdout, &stderr)
	return outcome{exit, stdout.String(), stderr.String()}
}

// expect fails the test unless the command ended with exit and said each of the texts.
func (o outcome) expect(t *testing.T, exit int, texts ...string) outcome {
	t.Helper()
	if o.exit != exit {
		t.Fatalf("exit status %d, want %d\n%s%s", o.exit, exit, o.stdout, o.stderr)
	}
	for _, text := range texts {
		if !strings.Contains(o.stdout+o.stderr, text) {
			t.Errorf("the output lacks %q:\n%s%s", text, o.stdout, o.stderr)
		}
	}
	return o
}

// tempFile writes a file into a new folder and returns its path.
func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(parent *cobra.Command) {
		for _, cmd := range parent.Commands() {
			words := strings.Fields(cmd.CommandPath())
			mpt(t, append([]string{"help"}, words[1:]...)...).expect(t, exitAnswer, "Examples:")
			if !strings.Contains(cmd.Example, cmd.CommandPath()) {
				t.Errorf("no example runs %q", cmd.CommandPath())
			}
			visit(cmd)
		}
	}
	visit(newRootCommand())
}

func TestUsage(t *testing.T) {
	mpt(t).expect(t, exitAnswer, "Available Commands")
	mpt(t, "version").expect(t, exitAnswer, "mpt version ")
	mpt(t, "--version").expect(t, exitAnswer, "mpt version ")
	mpt(t, "exprot").expect(t, exitBadInput, "Did you mean")
	mpt(t, "version", "--colour").expect(t, exitBadInput, "unknown flag", "mpt version --help")
	mpt(t, "help", "slove").expect(t, exitBadInput, "Did you mean")
	mpt(t, "solve", "p.json", "--max-region", "3").expect(t, exitBadInput, "did you mean --max-regions?")
	mpt(t, "solve", "p.json", "-json").expect(t, exitBadInput, "did you mean --json?")
	mpt(t, "eval", "s.mpt", "--theta", "1", "2").expect(t, exitBadInput, "with commas")
	mpt(t, "eval", "s.mpt", "--theta", "1", "-2").expect(t, exitBadInput, "with commas")
	mpt(t, "solve", t.TempDir()).expect(t, exitBadInput, "it is a folder")
}
