package main

import (
	"bufio"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rcimg/rcimg/rebcode"
)

func TestSampleScripts(t *testing.T) {
	t.Chdir("../../samples")
	data, err := os.ReadFile("sieve.r")
	must(t, err)
	for _, engine := range rebcode.Engines() {
		for command, want := range map[string]string{
			"crc32.r":         "CBF43926 123456789\n", // the published check value
			"crc32.r sieve.r": fmt.Sprintf("%08X sieve.r\n", crc32.ChecksumIEEE(data)),
			"sieve.r 100000":  "9592 primes up to 100000\n",
			"sieve.r 2":       "1 primes up to 2\n",
			"ackermann.r 3 6": "A(3, 6) = 509\n", // 2^(n+3) - 3
			"dialect.r":       "]\n5.0\n100.0\n",
		} {
			if got := succeed(t, append([]string{"run", "--engine", engine}, strings.Fields(command)...)...).stdout; !strings.HasSuffix(got, want) {
				t.Errorf("%s on %s printed %q, want %q", command, engine, got, want)
			}
		}
	}
}

func TestRunScript(t *testing.T) {
	enterScratch(t, map[string]string{
		"args.r":  "REBOL [] probe system/options/args",
		"image.r": "img: load %in.png img/1: 1.2.3 save %out.bmp img img: load %out.bmp print [img/size img/1 img/2]",
		"quit.r":  "prin 1 quit/return 7 prin 2",
		"wrong.r": "prin 1\nprnt 2",
		"spin.r":  "forever []",
	})
	for command, want := range map[string]outcome{
		"args.r a --seed 1 -- -b": {0, "[\"a\" \"-b\"]\n", ""},
		"image.r":                 {0, "37x11 1.2.3.255 6.0.1.255\n", ""},
		"quit.r":                  {7, "1", ""},
		"wrong.r":                 {1, "1", "wrong.r:2:1: prnt has no value"},
		"spin.r --max-steps 100":  {1, "", "--max-steps"},
		"spin.r --timeout 10ms":   {1, "", "--timeout"},
		"absent.r":                {1, "", "absent.r"},
		"-":                       {0, "3\n", ""},
		"":                        {2, "", "--help"},
	} {
		got := rcimgWith(t, strings.NewReader("print 1 + 2"), append([]string{"run"}, strings.Fields(command)...)...)
		if got.status != want.status || got.stdout != want.stdout || !strings.Contains(got.stderr, want.stderr) {
			t.Errorf("run %s gave %+v, want %+v", command, got, want)
		}
	}
}

func TestReplEntries(t *testing.T) {
	got := rcimgWith(t, strings.NewReader("f: rebcode [n] [\n  mul.i n 2 return n\n]\nf 21\nf none\nprint {a\nb}\nquit/return 3\nprint 4\n"), "repl")
	if got.status != 3 || got.stdout != "== 42\na\nb\n" {
		t.Errorf("got %+v", got)
	}
	wantText(t, got.stderr, "entry-1:2:", "called at entry-3:1:1")

	got = rcimgWith(t, strings.NewReader("[1\n"), "repl")
	if got.status != 1 || !strings.Contains(got.stderr, "never closed") {
		t.Errorf("got %+v", got)
	}
}

func TestReplOutlivesAnInterrupt(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a test cannot send Ctrl-C there")
	}
	cmd := rcimgProcess(t, "repl")
	cmd.Stdin = strings.NewReader("n: 5 print 'spinning forever []\nn + 1\n")
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	lines := bufio.NewReader(stdout)
	_, err = lines.ReadString('\n')
	must(t, err)
	must(t, cmd.Process.Signal(os.Interrupt))
	rest, _ := io.ReadAll(lines)
	if err := cmd.Wait(); err != nil || string(rest) != "== 6\n" {
		t.Errorf("got %q, %v", rest, err)
	}
}

func TestReplCompletion(t *testing.T) {
	head, choices, tail := completeWord([]string{"prin", "print", "probe"}, "é [PRI x", 6)
	if head != "é [" || !slices.Equal(choices, []string{"prin", "print"}) || tail != " x" {
		t.Errorf("got %q %q %q", head, choices, tail)
	}
}
