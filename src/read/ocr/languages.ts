import { usageError } from '../../core/index.js';

/** Tesseract's names for languages that its three letters do not name as ISO 639 does. */
const SPECIAL: Record<string, string | undefined> = {
  'zh-Hans': 'chi_sim',
  'zh-Hant': 'chi_tra',
  'nb-Latn': 'nor',
  'sr-Latn': 'srp_latn',
};
const NAMES =
  `afr amh ara aze bel ben bos bul cat ces cym dan deu ell eng epo est eus fas fin fra gle glg guj heb hin hrv hun
  ind isl ita jpn kan kat kaz khm kor lao lat lav lit mal mar mkd mlt msa mya nep nld nor pan pol por ron rus sin slk slv spa
  sqi srp swa swe tam tel tgl tha tur ukr urd uzb vie yid`.split(/\s+/);

function nameOf(code: string): string | undefined {
  if (/^[a-z]{3}(?:_[a-z]+)*$/.test(code)) return code;
  if (!/^[a-z]{2}(?:-[a-z]{4})?(?:-[a-z]{2})?$/.test(code)) return undefined;
  const { language, script } = new Intl.Locale(code).maximize();
  return SPECIAL[`${language}-${script}`] ?? NAMES.find((name) => new Intl.Locale(name).language === language);
}

/** Tesseract's names for languages given as `de`, `zh-TW`, `deu` or `de+en`. */
export const languagesOf = (lang = 'en'): string[] =>
  lang
    .toLowerCase()
    .split(/\s*[+,]\s*/)
    .map((code) => {
      const name = nameOf(code);
      if (!name)
        throw usageError(`OCR knows no language "${code}". Give a code such as de, or Tesseract's own, such as deu.`);
      return name;
    });
