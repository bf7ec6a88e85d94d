package fmath

import "math"

// The exact product of these two is π/2 to 65 bits, so one FMA adds a right
// angle with no error of its own.
const (
	rightAngleA = 0x1.6b7p+0
	rightAngleB = 0x1.1b400686fc4e6p+0
)

// atanTurned returns atan q + (turn/rightAngleA) * π/2, for q in [0, 1].
func atanTurned(m Machine, q, turn Num) Num {
	// atan q = q + q*z*P(z) for |q| <= 1, to 2^-57.1, with z = q².
	z := m.Mul(q, q)
	p := polyPaired(m, z,
		-0.3333333333333307, 0.19999999999951745, -0.14285714282587922, 0.11111111007339133,
		-0.09090907007770592, 0.07692279888748467, -0.06666404422796676, 0.058805298080329624,
		-0.052535267920821124, 0.0472234843488052, -0.04219243866232973, 0.03664316795941398,
		-0.029905763422281954, 0.021987101185096142, -0.013902602162600825, 0.007197902871039293,
		-0.002885618182623737, 0.0008315624973663272, -0.00015221175022381663, 1.3230060768082151e-05)
	return mulAdd(m, turn, rightAngleB, m.FMA(m.Mul(q, z), p, q))
}

func atan(m Machine, x Num) Num {
	a, one := abs(m, x), m.Const(1)
	turn := m.Select(m.Less(one, a), m.Const(-rightAngleA), m.Const(0))
	return copySign(m, atanTurned(m, m.Div(m.Min(a, one), m.Max(a, one)), turn), x)
}

func atan2(m Machine, y, x Num) Num {
	ax, ay := abs(m, x), abs(m, y)
	// Each of these keeps a different argument's NaN. Two zeros give q = 0 and
	// two infinities q = 1.
	small := m.Min(ax, ay)
	large := m.Max(m.Max(ay, ax), m.Const(math.SmallestNonzeroFloat64))
	q := m.Select(m.Equal(small, large), m.Const(1), m.Div(small, large))

	// Going round from the positive x axis, the four octants are 0, -1, 1 and
	// -2 right angles from atan q, up to sign.
	back := m.Const(-rightAngleA)
	steep := m.Xor(back, signOf(m, x))
	turn := m.Select(m.Less(ax, ay), steep, m.Sub(back, steep))
	return copySign(m, atanTurned(m, q, turn), y)
}

// halfAngle prepares asin and acos for a = |x|. Where far holds, a > ½ and
// acos a = 2 asin √z; elsewhere z = a². Beyond a = 1, z is negative.
func halfAngle(m Machine, a Num) (far Cond, z Num) {
	half := m.Const(0.5)
	return m.Less(half, a), m.Min(mulAdd(m, a, -0.5, half), m.Mul(a, a))
}

// shortRightAngle stands for π/2 in the first sum of asinFrom. It falls short
// by enough to keep that sum below 1, and so exact, wherever the result is.
const shortRightAngle = 1.5625

// asinFrom returns (origin/shortRightAngle) * π/2 + u * asin(√z)/√z.
func asinFrom(m Machine, origin, u, z Num) Num {
	// asin s = s + s*z*P(z) for |s| <= ½, to 2^-55.8, with z = s².
	p := poly(m, z, 1,
		0.16666666666665408, 0.07500000000337192, 0.04464285682816529, 0.030381959143794563,
		0.022371757889227115, 0.017359707132881944, 0.013885212700943114, 0.01216935723786793,
		0.006527359941088641, 0.019529917037040254, -0.016226805298265045, 0.03191399903316673)
	shortfall := m.Mul(origin, m.Const(math.Pi/2/shortRightAngle-1))
	return m.Add(m.Add(origin, u), m.FMA(m.Mul(u, z), p, shortfall))
}

func asin(m Machine, x Num) Num {
	a := abs(m, x)
	far, z := halfAngle(m, a)
	origin := m.Select(far, m.Const(shortRightAngle), m.Const(0))
	u := m.Select(far, m.Mul(m.Sqrt(z), m.Const(-2)), a)
	return m.Or(asinFrom(m, origin, u, z), signOf(m, x))
}

func acos(m Machine, x Num) Num {
	far, z := halfAngle(m, abs(m, x))
	sign, right := signOf(m, x), m.Const(shortRightAngle)
	origin := m.Select(far, m.Sub(right, m.Xor(right, sign)), right)
	u := m.Select(far, m.Mul(m.Sqrt(z), m.Xor(m.Const(2), sign)), m.Xor(x, pattern(m, signMask)))
	return asinFrom(m, origin, u, z)
}
