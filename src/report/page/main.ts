// The page's entry. It shows the report that the document holds, or else what the editor sends.
import { messageOf } from '../../support/errors.ts';
import { SAVED_REPORT_ID } from '../messages.ts';
import { followEditor } from './editor-host.tsx';
import { showSaved } from './saved-host.tsx';
import './styles/report.css';

const root = document.body.appendChild(document.createElement('div'));
const saved = document.getElementById(SAVED_REPORT_ID);
if (saved === null) followEditor(root);
else showSaved(root, saved.textContent).catch((error) => root.append(`This report is damaged. ${messageOf(error)}`));
