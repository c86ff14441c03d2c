/** The package's first page, and the file from which that reads the lesson. Every host serves .txt. */
export const launchFile = "launch.html";
export const lessonFile = "lesson.txt";

/** The most characters of a title that SCORM 1.2 lets a platform count on. */
const longestTitle = 200;

/** Escapes a text for XML or HTML, and drops the characters that XML cannot hold. */
export function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/**
 * The imsmanifest.xml of a SCORM 1.2 package with one lesson. Its identifiers never change, since it is by them that
 * a platform keeps the students' records when a package is replaced.
 */
export function manifest(title: string, files: string[]): string {
  const name = escaped([...title].slice(0, longestTitle).join(""));
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="saltus" version="1"
  xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
  xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>${name}</title>
      <item identifier="lesson" identifierref="content" isvisible="true">
        <title>${name}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="content" type="webcontent" adlcp:scormtype="sco" href="${launchFile}">
${files.map((file) => `      <file href="${escaped(encodeURI(file))}"/>`).join("\n")}
    </resource>
  </resources>
</manifest>
`;
}
