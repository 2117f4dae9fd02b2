//! `picopt grade`

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, bail};
use picopt::{Instance, SolveError, Solved};

use super::args::Effort;
use super::console::{self, shown};
use super::output::Outputs;
use super::report::{GradeReport, to_json};
use super::solve::{watch, write_if_any};
use super::{Exit, bounds, input, submissions, summary};
use crate::grade::{Class, Sheet, Submission, to_html};

#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  picopt grade chip.in class/ --save-reference best.out --save-certificate best.cert
  picopt grade chip.in class/ --reference best.out --certificate best.cert --html grades.html")]
pub struct Args {
    /// The instance, in any of the four formats
    input: PathBuf,
    /// The submissions: files, or folders of files
    #[arg(required = true, value_name = "SOLUTION")]
    submissions: Vec<PathBuf>,
    /// Compare with this solution, and solve nothing
    ///
    /// With --time-limit and no --certificate, a solve still looks for bounds.
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// Take the bounds from this certificate, once verified
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    #[command(flatten)]
    effort: Effort,
    /// Print JSON instead of the table
    #[arg(long, help_heading = "Outputs")]
    json: bool,
    /// Write the table for a spreadsheet
    #[arg(long, value_name = "FILE", help_heading = "Outputs")]
    csv: Option<PathBuf>,
    /// Write a page with the table, a chart and every routing
    #[arg(long, value_name = "FILE", help_heading = "Outputs")]
    html: Option<PathBuf>,
    /// Write the reference that the solve found
    #[arg(
        long,
        value_name = "FILE",
        help_heading = "Outputs",
        conflicts_with = "reference"
    )]
    save_reference: Option<PathBuf>,
    /// Write the certificate that the solve found
    #[arg(
        long,
        value_name = "FILE",
        help_heading = "Outputs",
        conflicts_with = "certificate"
    )]
    save_certificate: Option<PathBuf>,
}

pub fn run(args: &Args, started: Instant) -> Result<Exit> {
    let settings = args.effort.settings(started);
    let instance = input::instance(&args.input, args.submissions.first().map(|path| &**path))?;
    let files = submissions::find(&args.submissions, &args.not_submissions());

    let mut outputs = Outputs::sparing(args.given_files());
    outputs.spare(&files);
    let csv_file = outputs.open_if_named(args.csv.as_deref())?;
    let html_file = outputs.open_if_named(args.html.as_deref())?;
    let reference_file = outputs.open_if_named(args.save_reference.as_deref())?;
    let save_certificate = args.save_certificate.as_deref();
    let certificate_file =
        outputs.open_if_named(save_certificate.filter(|_| bounds::takes_certificate(&instance)))?;
    if args.json && outputs.stdout_taken() {
        bail!("won't write -: --json needs standard output");
    }

    let with_pictures = html_file.is_some();
    let given = |path| given_reference(&instance, path, with_pictures);
    let mut reference = args.reference.as_deref().map(given).transpose()?;
    let bounds::Verified {
        mut bounds,
        refusal,
    } = bounds::verified(&instance, args.certificate.as_deref())?;
    if let Some(refusal) = refusal {
        bail!(refusal);
    }
    let submissions = submissions::check(&instance, &files, with_pictures, settings.threads)?;

    let mut solved = None;
    if args.solves() {
        let mut starts = submissions::legal_contents(&instance, &files, &submissions);
        starts.extend(args.reference.as_deref().and_then(input::peek));
        solved = unless_unroutable(watch(
            &instance,
            &settings,
            &starts,
            reference_file.as_ref(),
        ))?;
    }
    if let Some(solved) = &solved {
        summary::log_solve(instance.problem(), solved, started);
        bounds.all = bounds.all.max(solved.lower_bound);
        bounds.uncrowded = bounds.uncrowded.max(solved.bounds().uncrowded);
        let own = || {
            Submission::new(
                &instance,
                "picopt".into(),
                solved.solution.as_bytes(),
                with_pictures,
            )
        };
        reference.get_or_insert_with(own);
    }

    let name = shown(&args.input);
    let class = Class {
        instance: &instance,
        name,
        reference,
        bounds,
        submissions,
    };
    let sheet = Sheet::of(&class);
    // One file that fails must not cost the others.
    let written = [
        write_if_any(reference_file, "reference", || {
            Some(&solved.as_ref()?.solution)
        }),
        write_if_any(certificate_file, "certificate", || {
            solved.as_ref()?.certificate()
        }),
        csv_file.map_or(Ok(()), |file| file.write(sheet.to_csv()?)),
        html_file.map_or(Ok(()), |file| file.write(to_html(&class, &sheet))),
    ];
    if args.json {
        console::print(to_json(&GradeReport::of(&class))?)?;
    } else if !outputs.stdout_taken() {
        console::print(format!("{}\n\n{sheet}", class.summary().join("\n")))?;
    }
    written.into_iter().collect::<Result<()>>()?;
    Ok(Exit::Success)
}

fn given_reference(instance: &Instance, path: &Path, with_picture: bool) -> Result<Submission> {
    let contents = input::solution(path, instance)?;
    let reference = Submission::new(instance, shown(path), &contents, with_picture);
    if let Some(error) = reference.errors().next() {
        bail!("{}: the reference is illegal: {error}", shown(path));
    }
    Ok(reference)
}

/// A class can be graded without a reference.
fn unless_unroutable(solved: Result<Solved>) -> Result<Option<Solved>> {
    match solved {
        Err(error) if matches!(error.downcast_ref(), Some(SolveError::Unroutable(_))) => {
            log::warn!("{error}");
            Ok(None)
        }
        solved => solved.map(Some),
    }
}

impl Args {
    fn solves(&self) -> bool {
        self.reference.is_none() || self.certificate.is_none() && self.effort.has_time_limit()
    }

    fn given_files(&self) -> impl Iterator<Item = &Path> {
        let files = [
            Some(&self.input),
            self.reference.as_ref(),
            self.certificate.as_ref(),
        ];
        files.into_iter().flatten().map(PathBuf::as_path)
    }

    /// What may lie in the class's folder without being a submission. The reference may be a
    /// student's work, and so may an output, unless its name shows it to be an earlier sheet.
    fn not_submissions(&self) -> Vec<&Path> {
        let sheets = [(&self.csv, "csv"), (&self.html, "html")]
            .into_iter()
            .filter_map(|(path, kind)| {
                path.as_deref()
                    .filter(|path| path.extension().is_some_and(|e| e == kind))
            });
        let given = [Some(&*self.input), self.certificate.as_deref()];
        given.into_iter().flatten().chain(sheets).collect()
    }
}
