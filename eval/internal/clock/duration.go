package clock

import (
	"strconv"
	"strings"
)

var (
	colonLength = pattern(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d{1,9})?))?$`)
	// A comma before exactly three digits could stand between thousands, so it is not taken.
	lengthPart = pattern(`^(\d{1,12}(?:\.\d{1,9}|,\d\d?)?|\.\d{1,9}) ?(\pL+)\.?,? ?`)

	lengthUnits = numbered("s sec secs second seconds sek", "m min mins minute minutes minuten", "h hr hrs hour hours std stunde stunden",
		"d day days tag tage", "w week weeks woche wochen")
	unitSeconds = [...]Unit{0, Seconds, Minutes, Hours, Days, 7 * Days}
)

// ParseDuration reads a length such as 1h30m, 90 min, 1:30 or 1:30:15, and returns it in seconds.
func ParseDuration(text string) (float64, *Error) {
	unlike := &Error{Unlike, "is not a length of time", "write it as 1h30m or 1:30; the units are s, m, h, d and w"}
	if len(text) > longestDate {
		return 0, unlike
	}
	s, negative := strings.CutPrefix(strings.ToLower(strings.Join(strings.Fields(text), " ")), "-")
	seconds := 0.0
	if m := colonLength().FindStringSubmatch(s); m != nil {
		s, seconds = "", float64(decimal(m[1])*float64(Hours))+float64(decimal(m[2])*float64(Minutes))+decimal(m[3])
	} else if s == "" {
		return 0, unlike
	}
	for larger := len(unitSeconds); s != ""; {
		m := lengthPart().FindStringSubmatch(s)
		if m == nil || lengthUnits[m[2]] == 0 || lengthUnits[m[2]] >= larger {
			return 0, unlike
		}
		s, larger = s[len(m[0]):], lengthUnits[m[2]]
		seconds += float64(decimal(m[1]) * float64(unitSeconds[larger]))
	}
	if negative {
		return -seconds, nil
	}
	return seconds, nil
}

func decimal(digits string) float64 {
	x, _ := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64) // a part that is left out is 0
	return x
}
