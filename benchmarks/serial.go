package main

import (
	"context"
	"fmt"
	"time"

	"github.com/rcimg/rcimg/internal/bench"
	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
	"github.com/rcimg/rcimg/rebcode"
	"gonum.org/v1/gonum/floats/scalar"
)

// contender is a serial program in one language.
type contender struct {
	bench.Work
	result func() (float64, error)
}

// loadScript returns a program of programs/. Each defines prepare and result,
// and does its work in both fast (rebcode) and plain (the host language).
func loadScript(ctx context.Context, name, function string, kind engine.Kind) (contender, error) {
	text, err := programs.ReadFile("programs/" + name + ".r")
	if err != nil {
		return contender{}, err
	}
	o := rebcode.Options{Engine: kind.String()}
	if kernel, err := kernels.Lookup(name); err == nil {
		text, o.Globals = append([]byte(kernel.Text()), text...), map[string]any{"levels": 2}
	}
	script, err := rebcode.Load(ctx, name+".r", text, o)
	call := func(name string) func() error {
		return func() error {
			_, err := script.Call(ctx, name)
			return err
		}
	}
	return contender{bench.Work{Prepare: call("prepare"), Run: call(function)}, func() (float64, error) {
		result, err := script.Call(ctx, "result")
		if n, ok := result.(int); ok {
			return float64(n), err
		}
		x, _ := result.(float64)
		return x, err
	}}, err
}

// serialRace times one program in several languages, which must agree on its result.
type serialRace struct {
	*suite
	name string
	want float64
	err  error
}

func (r *serialRace) judge(who string, result float64, err error) {
	if err == nil && !scalar.EqualWithinRel(result, r.want, 1e-10) {
		err = fmt.Errorf("the result is %v, and Go's is %v", result, r.want)
	}
	if err != nil && r.err == nil {
		r.err = fmt.Errorf("%s in %s: %w", r.name, who, err)
	}
}

func (r *serialRace) script(ctx context.Context, function string, kind engine.Kind) (took time.Duration) {
	var result float64
	c, err := loadScript(ctx, r.name, function, kind)
	if err == nil {
		took, err = c.Best(ctx, r.patience/2)
	}
	if err == nil {
		result, err = c.result()
	}
	r.judge(function+" on "+kind.String(), result, err)
	return took
}

func (r *serialRace) lua(ctx context.Context, luajit string) time.Duration {
	if luajit == "" {
		return 0
	}
	var text string
	var took, result float64
	script, err := r.unpack("serial.lua")
	if err == nil {
		text, err = output(ctx, luajit, script, r.name, fmt.Sprint(r.patience.Seconds()/2))
	}
	if err == nil {
		_, err = fmt.Sscan(text, &took, &result)
	}
	r.judge("LuaJIT", result, err)
	return seconds(took)
}

func (s *suite) serial(ctx context.Context) error {
	luajit := s.find(ctx, "luajit", []string{"luajit"}, "-v")
	rows := [][]string{{"Program", "Host language", "Interpreter", "Native", "Go", "LuaJIT",
		"Host / interpreter", "Host / native", "Native / Go", "Native / LuaJIT"}}
	for _, p := range serialPrograms() {
		inGo, err := bench.Infallible(p.prepare, p.run).Best(ctx, s.patience/2)
		race := serialRace{s, p.name, p.result(), err}
		plain, interpreted, lua := race.script(ctx, "plain", engine.Auto), race.script(ctx, "fast", engine.Interp), race.lua(ctx, luajit)
		var native time.Duration
		if engine.Scalar.Check() == nil { // the vector engines run the same code
			native = race.script(ctx, "fast", engine.Scalar)
		}
		if race.err != nil {
			return race.err
		}
		rows = append(rows, []string{p.name, milliseconds(plain), milliseconds(interpreted), milliseconds(native), milliseconds(inGo), milliseconds(lua),
			ratio(plain, interpreted), ratio(plain, native), ratio(native, inGo), ratio(native, lua)})
	}
	return s.print("Serial programs on one core, in milliseconds:", rows)
}
