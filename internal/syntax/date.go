package syntax

import (
	"strconv"
	"strings"
	"time"

	"github.com/rcimg/rcimg/internal/value"
)

// clock reads h:m, h:m:s, h:m:s.f or m:s.f, with AM or PM if need be.
func clock(token string) (value.Value, bool) {
	token, negative := cutSign(strings.ToLower(token))
	token, am := strings.CutSuffix(token, "am")
	token, pm := strings.CutSuffix(token, "pm")
	token, fraction, exact := strings.Cut(strings.Replace(token, ",", ".", 1), ".")
	parts := strings.SplitN(token, ":", 3)
	switch {
	case len(parts) == 1 || !isDigits("0"+fraction):
		return value.Value{}, false
	case len(parts) == 2 && exact:
		parts = []string{"0", parts[0], parts[1]}
	case len(parts) == 2:
		parts = append(parts, "0")
	}
	var seconds uint64
	for i, part := range parts {
		n, err := strconv.ParseUint(part, 10, 31)
		if err != nil || i == 0 && (am || pm) && n > 12 {
			return value.Value{}, false
		}
		if i == 0 && am {
			n %= 12
		} else if i == 0 && pm {
			n = n%12 + 12
		}
		seconds = seconds*60 + n
	}
	nanoseconds, _ := strconv.Atoi((fraction + "000000000")[:9])
	d := time.Duration(seconds)*time.Second + time.Duration(nanoseconds)
	if negative {
		d = -d
	}
	return value.NewTime(d), seconds <= uint64(value.MaxTime/time.Second)
}

// date reads day-month-year or year-month-day, with hyphens or slashes, and then
// perhaps /time and a zone.
func date(token string) (value.Value, bool) {
	mark := strings.IndexAny(token, "-/")
	if mark < 0 {
		return value.Value{}, false
	}
	parts := strings.SplitN(token, token[mark:mark+1], 3)
	if len(parts) < 3 {
		return value.Value{}, false
	}
	day, year, when := parts[0], parts[2], ""
	mark = strings.IndexAny(year, "/T")
	if mark >= 0 {
		year, when = year[:mark], year[mark+1:]
	}
	if len(day) > 2 {
		day, year = year, day
	}
	d, errDay := strconv.ParseUint(day, 10, 8)
	y, errYear := strconv.ParseUint(year, 10, 16)
	if len(year) <= 2 {
		y = (y+50)%100 + 1950
	}
	m, ok := value.MomentOf(int(y), month(parts[1]), int(d))
	if ok && mark >= 0 {
		m, ok = withTime(m, when)
	}
	return value.NewDate(m), ok && errDay == nil && errYear == nil
}

// month returns the number of a month given by number or name, or 0.
func month(name string) int {
	for m := time.January; m <= time.December && len(name) >= 3; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), strings.ToLower(name)) {
			return int(m)
		}
	}
	n, _ := strconv.ParseUint(name, 10, 8)
	return int(n)
}

func withTime(m value.Moment, when string) (value.Moment, bool) {
	when = strings.TrimSuffix(when, "Z")
	if mark := strings.IndexAny(when, "+-"); mark >= 0 {
		zone := when[mark:]
		if !strings.Contains(zone, ":") && len(zone) > 3 {
			zone = zone[:len(zone)-2] + ":" + zone[len(zone)-2:]
		} else if !strings.Contains(zone, ":") {
			zone += ":00"
		}
		offset, ok := clock(zone)
		if !ok {
			return m, false
		}
		when, m.Zone = when[:mark], offset.Duration().Truncate(time.Minute)
	}
	t, ok := clock(when)
	m.Wall, m.HasTime = m.Wall.Add(t.Duration()), true
	return m, ok && t.Duration() < 24*time.Hour && m.Valid()
}
