// SPDX-License-Identifier: GPL-2.0-or-later
#include "user/util/utf8.h"

#include <locale.h>
#include <pthread.h>
#include <string.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>

#include "user/util/util.h"

/* The accented letters of Latin-1 and Latin Extended-A. */
static const struct {
	uint32_t accent;
	const char *letters;
	const char16_t *composed;
} compositions[] = {
	{ 0x300, "AEIOUaeiou", u"ÀÈÌÒÙàèìòù" },
	{ 0x301, "ACEILNORSUYZaceilnorsuyz", u"ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź" },
	{ 0x302, "ACEGHIJOSUWYaceghijosuwy", u"ÂĈÊĜĤÎĴÔŜÛŴŶâĉêĝĥîĵôŝûŵŷ" },
	{ 0x303, "AINOUainou", u"ÃĨÑÕŨãĩñõũ" },
	{ 0x304, "AEIOUaeiou", u"ĀĒĪŌŪāēīōū" },
	{ 0x306, "AEGIOUaegiou", u"ĂĔĞĬŎŬăĕğĭŏŭ" },
	{ 0x307, "CEGIZcegz", u"ĊĖĠİŻċėġż" },
	{ 0x308, "AEIOUYaeiouy", u"ÄËÏÖÜŸäëïöüÿ" },
	{ 0x30a, "AUau", u"ÅŮåů" },
	{ 0x30b, "OUou", u"ŐŰőű" },
	{ 0x30c, "CDELNRSTZcdelnrstz", u"ČĎĚĽŇŘŠŤŽčďěľňřšťž" },
	{ 0x327, "CGKLNRSTcgklnrst", u"ÇĢĶĻŅŖŞŢçģķļņŗşţ" },
	{ 0x328, "AEIUaeiu", u"ĄĘĮŲąęįų" },
};

static locale_t unicode;

static void unicode_open(void)
{
	unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", 0) ?: newlocale(LC_CTYPE_MASK, "C", 0);
}

static locale_t unicode_locale(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;

	pthread_once(&once, unicode_open);
	return unicode;
}

uint32_t utf8_next(const char **string)
{
	static const uint32_t least[] = { 0, 0x80, 0x800, 0x10000 };
	uint32_t c = (unsigned char)*(*string)++;
	unsigned int more;

	if (c < 0x80)
		return c;
	if (c < 0xc0 || c >= 0xf8)
		return UTF8_INVALID;
	more = 1 + (c >= 0xe0) + (c >= 0xf0);
	c &= 0x3f >> more;
	for (unsigned int i = 0; i < more; i++) {
		if ((**string & 0xc0) != 0x80)
			return UTF8_INVALID;
		c = c << 6 | (*(*string)++ & 0x3f);
	}
	return c < least[more] || c > 0x10ffff || (c >= 0xd800 && c < 0xe000) ? UTF8_INVALID : c;
}

size_t utf8_put(char *out, uint32_t c)
{
	static const unsigned char lead[] = { 0, 0xc0, 0xe0, 0xf0 };
	unsigned int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);

	for (unsigned int i = more; i; i--, c >>= 6)
		out[i] = (char)(0x80 | (c & 0x3f));
	out[0] = (char)(lead[more] | c);
	return more + 1;
}

uint32_t utf8_compose(char letter, uint32_t accent)
{
	for (size_t i = 0; i < ARRAY_SIZE(compositions) && compositions[i].accent <= accent; i++) {
		const char *letters = compositions[i].letters, *at = strchrnul(letters, letter);

		if (compositions[i].accent == accent && *at)
			return compositions[i].composed[at - letters];
	}
	return 0;
}

void utf8_sanitise(char *string)
{
	const char *in = string;

	while (*in) {
		uint32_t c = utf8_next(&in);

		string += utf8_put(string, utf8_is_printable(c) ? c : '?');
	}
	*string = '\0';
}

bool utf8_is_printable(uint32_t c)
{
	bool control = c < 0x20 || (c >= 0x7f && c < 0xa0);
	bool reorders = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);

	return !control && !reorders && (c & 0xfffe) != 0xfffe;
}

void utf8_fold(const char *string, char *out, size_t size)
{
	locale_t locale = unicode_locale();
	size_t len = 0;

	while (*string && len + UTF8_CHAR_MAX < size) {
		uint32_t c = utf8_next(&string);

		/* The way through upper case unites letters with two small forms, like sigma. */
		c = c == UTF8_INVALID ? 0xfffd : towlower_l(towupper_l(c, locale), locale);
		len += utf8_put(out + len, c);
	}
	out[len] = '\0';
}

unsigned int utf8_width(const char *string)
{
	locale_t previous = uselocale(unicode_locale());
	unsigned int width = 0;

	while (*string) {
		int columns = wcwidth((wchar_t)utf8_next(&string));

		width += columns < 0 ? 1 : columns;
	}
	uselocale(previous);
	return width;
}
