/** Light or dark: the browser's setting, unless the user has chosen otherwise. */
import { useLayoutEffect, useState } from "preact/hooks";

const THEMES = { "": "Auto", light: "Light", dark: "Dark" };

export function ThemeChooser() {
  const [theme, setTheme] = useState(localStorage.getItem("theme") ?? "");
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme;
    localStorage.setItem("theme", theme);
  }, [theme]);
  return (
    <select aria-label="Theme" value={theme} onChange={(event) => setTheme(event.currentTarget.value)}>
      {Object.entries(THEMES).map(([value, text]) => (
        <option value={value}>{text}</option>
      ))}
    </select>
  );
}
