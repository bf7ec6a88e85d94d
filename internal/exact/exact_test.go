package exact

import (
	"math"
	"math/big"
	"slices"
	"testing"
)

func lookup(t *testing.T, name string) Func {
	t.Helper()
	f, ok := Lookup(name)
	if !ok {
		t.Fatalf("no function %q", name)
	}
	return f
}

// The expected values are mpmath's, at 2000 bits.
func TestDigits(t *testing.T) {
	for _, c := range []struct {
		name string
		args Args
		want string
	}{
		{"sqrt", Args{X: 2}, "1.4142135623730950488016887242096980785696718753769"},
		{"sin", Args{X: 0.5}, "0.4794255386042030002732879352155713880818033679406"},
		{"sin", Args{X: -1e+22}, "0.85220084976718880177270589375302936826176215041004"},
		{"sin", Args{X: 3.141592653589793}, "1.2246467991473531772260659322749979970830539012998e-16"},
		{"sin", Args{X: 1.7976931348623157e+308}, "0.0049619547891840617905026711970747057507646999567918"},
		{"cos", Args{X: -2.5}, "-0.80114361554693371483350279046735166442856784876782"},
		{"cos", Args{X: 5.319372648326541e+255}, "-4.6871659242546276111225828019638843987779147189711e-19"},
		{"tan", Args{X: 11}, "-225.95084645419514202579548320345315395165750988513"},
		{"asin", Args{X: -0.3}, "-0.30469265401539749633370334028656419508642774258654"},
		{"asin", Args{X: 1e-200}, "9.9999999999999998210026239908275959605441178928975e-201"},
		{"acos", Args{X: 0.9999999999999999}, "0.000000014901161193847656387863435425504615922399221269664"},
		{"acos", Args{X: -0.6}, "2.2142974355881809782785553047281608584387952466177"},
		{"atan", Args{X: 0.5}, "0.46364760900080611621425623146121440202853705428612"},
		{"atan", Args{X: -7}, "-1.4288992721907326964184700745371983590908029409591"},
		{"exp", Args{X: 1}, "2.7182818284590452353602874713526624977572470937"},
		{"exp", Args{X: -740.25}, "3.2621938986638430109199729913607947023155839247777e-322"},
		{"log-e", Args{X: 5e-324}, "-744.44007192138126231410729844608163411308714430291"},
		{"log-e", Args{X: 1.0000000000000002}, "2.2204460492503128343282304546154879259823318079011e-16"},
		{"log-10", Args{X: 0.69}, "-0.16115090926274471737901990808629159185204688874485"},
		{"log-2", Args{X: 1e+300}, "996.57842846620870443684418609006441262883872275572"},
		{"pow", Args{1.0001, 7000000.0}, "9.7935025029521261684503820597997323292680515261822e+303"},
		{"pow", Args{-1.7, -33}, "-0.000000024841944919702636143688825021466770479559077293157"},
		{"atan2", Args{-3, -4}, "-2.4980915447965088516598341545621802461556588082598"},
		{"atan2", Args{1e-300, 10000000000.0}, "1.0000000000000000250590918352087596856961468077037e-310"},
	} {
		want, _ := fresh().SetString(c.want)
		got := lookup(t, c.name).At(c.args).v
		if off := quo(sub(got, want), want); off.Abs(off).Cmp(big.NewFloat(1e-47)) > 0 {
			t.Errorf("%s %v = %.50g, want %s", c.name, c.args, got, c.want)
		}
	}
}

func TestSpecialPointsAgreeWithPackageMath(t *testing.T) {
	for name, plain := range map[string]func(float64) float64{
		"sqrt": math.Sqrt, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan,
		"asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"exp": math.Exp, "log-e": math.Log, "log-10": math.Log10, "log-2": math.Log2,
	} {
		for _, x := range []float64{0, math.Copysign(0, -1), 1, -1, 2, -2, math.Inf(1), math.Inf(-1), math.NaN()} {
			if v := lookup(t, name).At(Args{X: x}); v.ULPs(plain(x)) > 2 {
				t.Errorf("%s %v = %v, but package math gives %v", name, x, v.Float64(), plain(x))
			}
		}
	}
}

func TestULPs(t *testing.T) {
	inf, nan, negZero := math.Inf(1), math.NaN(), math.Copysign(0, -1)
	for _, c := range []struct {
		name      string
		args      Args
		got, want float64
	}{
		{"sqrt", Args{X: 4}, 2, 0},
		{"sqrt", Args{X: 4}, 2 + 0x3p-51, 3},
		{"sqrt", Args{X: 4}, 2 - 0x1p-52, 0.5},
		{"sqrt", Args{X: 4}, -2, inf},
		{"sqrt", Args{X: 4}, nan, inf},
		{"sqrt", Args{X: 4}, inf, inf},
		{"sqrt", Args{X: -1}, nan, 0},
		{"sqrt", Args{X: -1}, 0, inf},
		{"sin", Args{X: negZero}, negZero, 0},
		{"sin", Args{X: negZero}, 0, inf},
		{"log-e", Args{X: 1}, 0x1p-1074, inf},
		{"exp", Args{X: 710}, inf, 0},
		{"exp", Args{X: 710}, math.MaxFloat64, inf},
		{"pow", Args{2, -1076}, 0, 0.25},
		{"pow", Args{2, -1070}, 0x1p-1071, 8},
		{"pow", Args{10, 23}, 1e23, 0.5},
	} {
		if ulps := lookup(t, c.name).At(c.args).ULPs(c.got); ulps != c.want {
			t.Errorf("%s %v: %v is %v ULPs off, want %v", c.name, c.args, c.got, ulps, c.want)
		}
	}
}

func TestSquareRootsAreIEEE(t *testing.T) {
	f := lookup(t, "sqrt")
	for _, a := range f.Arguments(1, 2000) {
		if ulps := f.At(a).ULPs(math.Sqrt(a.X)); ulps > f.Bound {
			t.Errorf("sqrt %v is %v ULPs off", a.X, ulps)
		}
	}
}

// Muller's Elementary Functions gives this as the closest of all.
func TestNearRightAngleFindsTheWorstCase(t *testing.T) {
	if got, want := nearRightAngle(797), 6381956970095103*0x1p797; got != want {
		t.Errorf("got %b, want %b", got, want)
	}
}

func TestArgumentsFollowTheSeed(t *testing.T) {
	same := func(a, b Args) bool {
		return math.Float64bits(a.X) == math.Float64bits(b.X) && math.Float64bits(a.Y) == math.Float64bits(b.Y)
	}
	for _, f := range Funcs() {
		args := f.Arguments(1, 50)
		if !slices.EqualFunc(args, f.Arguments(1, 50), same) {
			t.Errorf("%s: one seed gave two lists", f.Name)
		}
		if slices.EqualFunc(args, f.Arguments(2, 50), same) {
			t.Errorf("%s: two seeds gave one list", f.Name)
		}
	}
}

func BenchmarkThousandPoints(b *testing.B) {
	for _, f := range Funcs() {
		b.Run(f.Name, func(b *testing.B) {
			for b.Loop() {
				for _, a := range f.Arguments(1, 1000) {
					f.At(a).ULPs(1)
				}
			}
		})
	}
}
